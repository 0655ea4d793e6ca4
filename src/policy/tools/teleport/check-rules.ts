import { distinctNames, includesName, type Name } from "../../../model/names.ts";
import type { Rule } from "../../../model/rules.ts";
import { all, any, not, provided, type Test } from "./conditions.ts";
import type { Roster } from "./roster.ts";

/** The bot's check. Its rules decide in order; here each test rules out those before it. */
export function checkRules({
  origin,
  code,
  docs,
  admins,
  release,
  omitFromDocs,
  holdLabels,
  sizeLimit,
  is,
}: Roster): Rule[] {
  const need = (
    name: string,
    test: Test,
    from: readonly Name[],
    approvals: number,
    orOneOf?: readonly Name[],
  ): Rule[] => {
    if (from.length > 0)
      return provided(test, {
        origin,
        name,
        require: { from, approvals, orOneOf, ask: "nobody", expires: "never", strict: true },
      });
    return orOneOf
      ? need(name, test, orOneOf, 1)
      : provided(test, { origin, name, block: `nobody is listed who could approve ${name}` });
  };

  const internal = any(is.named, { member: true });
  const forAdmins = any(is.large, is.empty);
  const rest = all(internal, not(forAdmins), not(is.release));
  const reviewers = code.map(({ name }) => name);
  const owners = code.filter(({ owner }) => owner).map(({ name }) => name);
  const withDocs = distinctNames([...reviewers, ...docs.filter((name) => !includesName(omitFromDocs, name))]);
  const docsCount = all(withDocs.length > reviewers.length, is.docs);
  const counting = (name: string, test: Test, approvals: number): Rule[] => [
    ...need(name, all(test, not(docsCount)), reviewers, approvals, admins),
    ...need(`${name}, with docs`, all(test, docsCount), withDocs, approvals, admins),
  ];
  const say = `This change adds ${sizeLimit.toLocaleString("en")} lines or more, so it needs an admin's approval. Consider splitting it.`;

  return [
    ...holdLabels.flatMap((label) => provided({ labels: [label] }, { origin, block: `it has the label ${label}` })),
    ...need("an outside author's change", not(internal), admins, 2),
    ...need("a very large or an empty change", all(internal, forAdmins), admins, 1),
    ...provided(all(internal, is.large), { origin, say }),
    ...need("a release", all(internal, not(forAdmins), is.release), release, 1, admins),
    ...counting("a change that needs one approval", all(rest, is.single), 1),
    ...counting("a change that needs two approvals", all(rest, not(is.single)), 2),
    ...need("a change that needs an owner", all(rest, not(is.single)), owners, 1, admins),
  ];
}
