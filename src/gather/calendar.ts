import { ConfigError, messageOf } from "../model/errors.ts";
import type { Finding } from "../model/finding.ts";
import type { Policy } from "../model/policy.ts";
import type { FileSource } from "../model/repo.ts";
import { decodeText } from "../policy/text.ts";

const MAX_BYTES = 5_000_000;
const MAX_OCCURRENCES = 20_000;

type Ical = typeof import("ical.js").default;
type CalendarEvent = InstanceType<Ical["Event"]>;
type CalendarTime = InstanceType<Ical["Time"]>;

/** Whole days and times without a zone are read as UTC, not as this machine's time. */
function instant(time: CalendarTime): number {
  if (!time.isDate && time.zone.tzid !== "floating") return time.toUnixTime() * 1000;
  return Date.UTC(time.year, time.month - 1, time.day, time.hour, time.minute, time.second);
}

function isUnderway(event: CalendarEvent, now: number): boolean {
  const covers = ({ component }: CalendarEvent, start: CalendarTime, end: CalendarTime): boolean =>
    component.getFirstPropertyValue("status") !== "CANCELLED" && instant(start) <= now && now < instant(end);
  if (!event.isRecurring()) return covers(event, event.startDate, event.endDate);
  const occurrences = event.iterator();
  for (let count = 0; count < MAX_OCCURRENCES; count++) {
    const start = occurrences.next();
    if (!start || instant(start) > now) break;
    const { item, startDate, endDate } = event.getOccurrenceDetails(start);
    if (covers(item, startDate, endDate)) return true;
  }
  return false;
}

/** For each event that is under way: the words of its title, and its people's addresses. */
async function currentEvents(files: FileSource, file: string, now: string): Promise<string[][]> {
  const refuse = (finding: Finding): never => {
    throw new ConfigError([finding]);
  };
  const bytes =
    (await files.read(file)) ??
    refuse({ file, severity: "fatal", problem: "the policy names this calendar, and there is no such file" });
  const text = decodeText(bytes, { file, maxBytes: MAX_BYTES, report: refuse }) ?? "";
  const { ical } = await import("../libraries/ical.ts");
  try {
    const calendar = new ical.Component(ical.parse(text.trim()));
    if (calendar.name !== "vcalendar") throw new Error("it does not begin with BEGIN:VCALENDAR");
    const components = calendar.getAllSubcomponents("vevent").filter((component) => component.hasProperty("dtstart"));
    const moved = components.filter((component) => component.hasProperty("recurrence-id"));
    return components
      .map((component) => {
        const uid = component.getFirstPropertyValue("uid");
        const exceptions = moved.includes(component)
          ? []
          : moved.filter((other) => other.getFirstPropertyValue("uid") === uid);
        return new ical.Event(component, { exceptions });
      })
      .filter((event) => isUnderway(event, Date.parse(now)))
      .map((event) => {
        const addresses = event.attendees.map((attendee) => String(attendee.getFirstValue()).replace(/^mailto:/i, ""));
        return [...((event.summary ?? "").match(/[\w-]+(?:[.@][\w-]+)*/g) ?? []), ...addresses].map((word) =>
          word.toLowerCase(),
        );
      });
  } catch (error) {
    return refuse({ file, severity: "fatal", problem: `this is not an iCalendar file: ${messageOf(error)}` });
  }
}

/** Those whom their own calendar, or the team's, shows as away now. */
export async function whoIsAway({ people, reviewers }: Policy, files: FileSource, now: string): Promise<Set<string>> {
  const away = new Set(reviewers.calendar ? (await currentEvents(files, reviewers.calendar, now)).flat() : []);
  for (const [login, { calendar, emails = [] }] of people) {
    const named = emails.some((email) => away.has(email.toLowerCase()));
    if (named || (calendar && (await currentEvents(files, calendar, now)).length > 0)) away.add(login);
  }
  return away;
}
