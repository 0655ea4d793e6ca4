import { remembered } from "../../../once.ts";
import { squeeze } from "../edit.ts";
import { type Language, words } from "../languages/language.ts";
import type { Source, SyntaxNode } from "./node.ts";

const LOGGER =
  /^[$@_]{0,2}(?:[ms]_?)?(?:log|logger|logging|console|slog|klog|glog|zap|logrus|spdlog|tracing|winston|timber|(?:get_?|app_?|root_?)logger)_?$/i;
const LEVEL =
  /^(?:log_?)?(?:trace|debug|verbose|fine[rs]?t?|info(?:rmation)?|notice|warn(?:ing)?|error|severe|exception|critical|fatal|panic|print|log|msg)(?:f|ln|w|s|context|!)?$/i;
const TAKES_LEVEL_OR_TAG = /(?:log[a-z]?|\b[vdiwe]|^(?:[A-Z]+_)?LOG\w*)$/i;
const ARGUMENTS = words("arguments argument_list token_tree block");
const MAX_CALLEE = 300;

/** What may stand between a message and its call: joining and formatting. */
const JOINS = words(`argument parenthesized_expression concatenated_string chained_string block_body
  binary_expression binary_operator binary`);
const FORMATTERS = /^(?:fmt\.Sprintf|[sS]tring\.[fF]ormat|sprintf|format!|fmt::format|std::format)$/;
const STREAMS = /^(?:std::c(?:err|log)|c(?:err|log)|[DV]?LOG\(\w+\)|q(?:Debug|Info|Warning|Critical)\(\))<</;

const head = (node: SyntaxNode, end = node.end): string =>
  squeeze(node.source.code.slice(node.start, Math.min(end, node.start + MAX_CALLEE)));

/** The callee without the arguments of the calls that lead up to it. */
function calleeOf(list: SyntaxNode): string {
  const call = list.parent;
  if (!call || !/call|invocation/.test(call.type) || list.start - call.start > MAX_CALLEE) return "";
  return head(call, list.start).replace(/\((?:[^()]|\([^()]*\))*\)/g, "()");
}

const impostors = new WeakMap<Source, Map<string, boolean>>();

/** Whether the file gives the name to something that shows no sign of being a logger. */
function isImpostor(name: string, source: Source): boolean {
  if (!impostors.has(source)) impostors.set(source, new Map());
  return remembered(impostors.get(source) ?? new Map<string, boolean>(), name, () => {
    const word = name.replace(/\W/g, "");
    const bindings = new RegExp(
      [
        `\\b${word}(?:: ?[\\w.<>]{1,60})? ?:?= ?(?![=>])(.{1,200})`,
        `\\bas(?<=(.{1,200}) as) ${word}\\b`,
        `^[ \\t]*(?:import )?${word} (".{1,200}")`,
        `\\bimport ${word} from (.{1,200})`,
        `\\b(?!new )([A-Z]\\w{1,60})[*&]? [*&]?${word}[;,)]`,
        `#define ${word}\\b(.{1,200})`,
      ].join("|"),
      "gm",
    );
    const loggerLike =
      /(?<!cata|dia|b|back|ana)log(?!in|ic|out)|console|pino|winston|bunyan|debug|zap|print|^(?:null|nil|None)\b/i;
    return [...source.code.matchAll(bindings)].some((match) => {
      const value = match.slice(1).join("");
      return !loggerLike.test(value) || /^(?:await |new )?(?:open|File|fs\.|os\.)|audit/i.test(value);
    });
  });
}

/** Whether a list of arguments belongs to a call that writes to a log. */
export function isLogArguments(list: SyntaxNode, language: Language): boolean {
  if (!ARGUMENTS.includes(list.type)) return false;
  const callee = calleeOf(list);
  if (callee === "") return false;
  const names = callee.split(/\??\.|\??->|::|&\./);
  if (language.logCalls?.test(callee + head(list))) return names.length > 1 || !isImpostor(callee, list.source);
  const level = names.pop() ?? "";
  const logger = names.findLast((name) => LOGGER.test(name.replace("()", "")) || !name.endsWith("()")) ?? "";
  const name = logger.replace("()", "");
  return LEVEL.test(level) && LOGGER.test(name) && !/audit/i.test(callee) && !isImpostor(name, list.source);
}

function isShellLog(command: SyntaxNode, language: Language): boolean {
  const line = command.parent?.type === "redirected_statement" ? command.parent : command;
  const isCaptured = line.closest(["pipeline", "command_substitution", "process_substitution"]) !== undefined;
  if (isCaptured || line.end - line.start > MAX_CALLEE || !language.logCalls?.test(line.code)) return false;
  const name = command.child("name")?.text ?? "";
  const body = new RegExp(`\\b${name} ?\\(\\)[^}]{0,${MAX_CALLEE}}`).exec(command.source.code)?.[0];
  return body === undefined || (/\b(?:echo|printf|logger)\b/.test(body) && !/\beval\b|\| ?(?:ba)?sh\b/.test(body));
}

/** Whether an operand of `<<`, or a chain of them, holds more than words and line ends. */
function streamsValue(node: SyntaxNode, language: Language): boolean {
  const isValue = ({ type, text }: SyntaxNode): boolean => !language.strings.includes(type) && !/\bendl$/.test(text);
  if (node.field === "right") return isValue(node);
  for (let link: SyntaxNode | undefined = node; link; link = link.child("left")) {
    const operand = link.child("right");
    if (operand && isValue(operand)) return true;
  }
  return false;
}

/** Whether a value is written by a log that has no list of arguments: a stream, or a shell command. */
export function isStreamedToLog(value: SyntaxNode, language: Language): boolean {
  const command = value.closest(["command"]);
  if (command) return /expansion|substitution/.test(value.type) && isShellLog(command, language);
  const { parent } = value;
  return parent?.child("operator")?.text === "<<" && STREAMS.test(head(parent)) && streamsValue(value, language);
}

/** Whether a string is the message of a log call, and not one of its keys, tags, levels or values. */
export function isLogMessage(string: SyntaxNode, language: Language): boolean {
  let node = string;
  for (let { parent } = node; parent; node = parent, parent = node.parent) {
    if (parent.type === "command")
      return node.field === "argument" && /\s/.test(string.text) && isShellLog(parent, language);
    if (ARGUMENTS.includes(parent.type)) {
      if (!comesFirst(node, parent, language)) return false;
      if (isLogArguments(parent, language)) return true;
      if (!parent.parent || !FORMATTERS.test(calleeOf(parent))) return false;
      parent = parent.parent;
    } else if (parent.type === "attribute" && parent.child("attribute")?.text === "format" && parent.parent) {
      parent = parent.parent;
    } else {
      const operator = parent.child("operator")?.text ?? "+";
      if (operator === "<<") return STREAMS.test(head(parent));
      const joins = operator === "+" || operator === "." || (operator === "%" && node.field === "left");
      if (!JOINS.includes(parent.type) || !joins || parent.child("name")) return false;
    }
  }
  return false;
}

/** A single word before further arguments is a level, a tag or an event; a string after the message is data. */
function comesFirst(argument: SyntaxNode, list: SyntaxNode, language: Language): boolean {
  if (list.type === "token_tree" && !/^[(,]$/.test(argument.sibling(-1)?.type ?? "")) return false;
  const all = list.named;
  const isWord = (node: SyntaxNode): boolean => /^["'`][\w.-]*["'`]$/.test(node.text);
  const isString = (node: SyntaxNode): boolean => language.strings.includes(node.type) || /^["']/.test(node.text);
  const first = all.find((node) => node === argument || (isString(node) && !(node === all[0] && isWord(node))));
  if (first !== argument) return false;
  // After a first word, as in `info("saved", "user", id)`, only a sentence is taken for the message.
  const followsWord = all[0] !== argument && all[0] !== undefined && isWord(all[0]);
  // Where the callee names the level, that word was the message, and keys and values follow it.
  if (followsWord && all.at(-1) !== argument && !TAKES_LEVEL_OR_TAG.test(calleeOf(list))) return false;
  const isAlone = all.at(-1) === argument && !all.some((node) => node !== argument && isString(node));
  return !isWord(argument) || (isAlone && all.length <= 2);
}
