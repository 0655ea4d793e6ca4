import { eitherOf } from "../patterns.ts";
import type { Sides } from "./edit.ts";
import type { Hazard, HazardKind } from "./report.ts";

/** Patterns over code whose comments and strings are blanked. */
export type Powers = Partial<Record<"process" | "eval" | "network" | "secret", RegExp>>;

const anyOf = (...patterns: RegExp[]): RegExp => eitherOf(patterns, "gm");

const POWERS: Required<Powers> = {
  process: anyOf(
    /\b(?:subprocess\.(?:run|call|check_\w+|get\w*output|Popen)|os\.(?:system|popen|exec\w+|spawn\w+|posix_spawnp?|fork|startfile|StartProcess)|pty\.spawn|pexpect\.|create_subprocess_\w+)/,
    /\b(?:exec\.Command\w*|syscall\.(?:Fork)?Exec|ProcessBuilder|ProcessStartInfo|Process\.(?:Start|spawn)|new Process\b|Command::new|QProcess|Open3\.|IO\.popen|Kernel\.(?:system|exec|spawn)|(?:Deno|Bun)\.(?:run|Command|spawn\w*)|getRuntime\(\))/,
    /\b(?:child_process|childProcess|execSync|execFile\w*|spawnSync|execa\w*|shell_exec|passthru|proc_open|pcntl_exec|posix_spawnp?|CreateProcess[AW]?|ShellExecute\w*|WinExec|_?popen|Popen|exec[lv][pe]{0,2})\s?[(.]/,
    /(?<![\w.>:$])(?:std::|::)?(?:system|exec|spawn|fork)\s?\(|\b(?:cp|shell|shelljs)\.(?:exec|spawn|fork)\(/,
  ),
  eval: anyOf(
    /(?<![\w.>:$])(?:eval|execfile|__import__|create_function|unserialize|dlopen|LoadLibrary\w*|Function)\s?\(|\(0, ?eval\)/,
    // A name that is worked out at run time could be any of these.
    /(?<![\w.])(?:globalThis|window|global|__builtins__|globals\(\)|sys\.modules)\[|\bgetattr\((?:os|sys|builtins|subprocess)\b|\bReflect\.get\((?:globalThis|window|global)\b/,
    /\b(?:(?:window|globalThis|global|self|builtins|[eE]ngine)\.(?:eval|exec)\b|vm\.(?:run\w+|Script|compileFunction)|(?:instance|class|module)_eval|importlib\.import_module|runpy\.|ctypes\.(?:CDLL|cdll)|plugin\.Open|libloading::)/,
    /\b(?:(?:c?[pP]ickle|marshal|dill|Marshal)\.loads?\b|yaml\.unsafe_load|ScriptEngineManager|GroovyShell|Class\.forName|URLClassLoader|defineClass|ObjectInputStream|CSharpScript|Assembly\.Load\w*|BinaryFormatter|dangerouslySetInnerHTML)|\.constructor\.constructor\b/,
  ),
  network: anyOf(
    /(?<![\w.>:$])(?:fetch|axios|got|ky|urlopen|urlretrieve|fsockopen|stream_socket_client|curl_(?:init|exec)|getaddrinfo|gethostbyname|socket)\s?\(|\b(?:window|globalThis|self)\.fetch\(/,
    /\b(?:(?:requests|httpx|axios|got|ky|superagent|https?|Faraday|HTTParty|RestClient|Excon|HTTP)\.(?:get|post|put|patch|delete|head|request|create|stream|Session|(?:Async)?Client)\s?[(<"' ]|urllib\.request\.|urllib3\.\w*Pool|aiohttp\.(?:ClientSession|request)|http\.client\.HTTPS?Connection|smtplib\.|ftplib\.|paramiko\.|socket\.(?:socket|create_connection))/,
    /\b(?:http\.(?:Get|Post|PostForm|Head|DefaultClient)\b|(?:net|tls|grpc)\.(?:Dial\w*|connect|createConnection)\(|dns\.(?:lookup|resolve\w*)\(|dgram\.createSocket|XMLHttpRequest|sendBeacon|new (?:WebSocket|EventSource|Socket|WebClient|TcpClient|HttpClient|OkHttpClient|RestTemplate)\b|[cC]lient\.Do\()/,
    /\b(?:HttpClient\.new\w+|HttpURLConnection|open(?:Connection|Stream)\(|WebRequest\.Create|(?:Get|Post|Put|Send)(?:String|AsJson|FromJson)Async|reqwest::|ureq::|TcpStream::connect|UdpSocket::bind|Net::(?:HTTP|FTP|SMTP|SSH)|URI\.open|(?:TCP|UDP)Socket\.|Http::(?:get|post|put|with\w+)|GuzzleHttp|wp_remote_\w+|curl_easy_perform)/,
  ),
  secret: anyOf(/\b(?:JSON\.stringify|dict|json\.dumps|print|log)\((?:process\.env|os\.environ)\)/),
};

const TEXTS: Readonly<Record<keyof Powers, string>> = {
  process: "adds or changes code that starts a process",
  eval: "adds or changes code that runs text or data as code",
  network: "adds or changes code that calls the network",
  secret: "adds or changes code that reads secrets",
};

/** These need the strings: what is imported, and which variable of the environment is read. */
const NAMED: Powers = {
  process: anyOf(
    /(?:from |require\(|import\()["'](?:node:)?(?:child_process|execa|shelljs|zx|cross-spawn)["']|^[ \t]*(?:import )?(?:\w+ )?"os\/exec"/,
    /^[ \t]*(?:from subprocess import|import subprocess as|from os import [\w, ]{0,80}\b(?:system|popen|exec\w+)\b)/,
  ),
  eval: anyOf(
    /(?:from |require\(|import\()["'](?:node:)?vm["']|\[["'](?:eval|Function)["']\]|\bset(?:Timeout|Interval)\(["']/,
  ),
  network: anyOf(
    /(?:from |require\(|import\()["'](?:node:)?(?:https|net|dgram|tls|dns|node-fetch|undici)["']|\/dev\/(?:tcp|udp)\//,
    /^[ \t]*from (?:requests|httpx|urllib\.request|socket) import [\w, ]{0,80}\b(?:get|post|put|request|urlopen|socket)\b/,
    /\b(?:file_get_contents|fopen|open|import)\(["']https?:|(?:@import |url\()["']?(?:https?:)?\/\//,
  ),
  secret: anyOf(
    /\b(?:env|environ|ENV|_ENV|[gG]etenv|LookupEnv|GetEnvironmentVariable|env::var)(?:\.get|\.fetch)?[.[(]["']?\w{0,40}(?:SECRET|TOKEN|PASSWORD|API_?KEY|PRIVATE_KEY|ACCESS_KEY|CREDENTIAL)/,
    /\$\{\{ ?secrets\.|\.ssh\/id_|\.aws\/credentials|\/etc\/shadow/,
  ),
};

const SQL =
  /\b(?:select\s.{1,200}?\sfrom|insert\s+into|update\s+\S{1,80}\s+set|delete\s+from|(?:where|and|or)\s+[\w.]{1,80}\s*(?:=|like\b))/i;
const PASTED =
  /["'`]\s*[+.%]\s*[\w$(]|["']\.format\(|\$\{|#\{|\b[fF]["'].{0,400}\{|\$".{0,400}\{|\b(?:Sprintf|format!)\(/;
const QUERY_CALL =
  /\b(?:query|execute|exec|raw|sql|prepare)|\b(?:SELECT|INSERT|UPDATE|DELETE|WHERE)\b|\b(?:Query|Exec)/;

/** A line that pastes values into a query, where they could end it and begin another. */
const pastesIntoSql = (line: string): boolean => QUERY_CALL.test(line) && SQL.test(line) && PASTED.test(line);

const TESTS = anyOf(
  /(?<![\w.])(?:it|test|specify|scenario)(?:\.(?:each|for|concurrent|skip|only))?(?:\s?\(| +do\b| {2})|\bdef test\w*|\bclass (?:Test\w*[:(]|\w+\([\w.]*TestCase\))|\bfunc (?:Test|Fuzz|Example)(?![a-z])\w*\(|\bt\.Run\(|\bfunction test\w*\(/,
  /@(?:Test|ParameterizedTest|RepeatedTest)\b|#\[(?:\w+::)?(?:test|rstest|Test)\b|\[(?:Fact|Theory|Test|TestCase|TestMethod)\b|\b(?:TEST(?:_[FP]|_CASE|_IMPL)?|BOOST_AUTO_TEST_CASE)\(|^@test /,
);
const CHECKS = anyOf(
  /\b(?:expect\s?[({]|assert(?:_\w+|[A-Z]\w*)!?[ (]|Assert\.\w|(?:assert|require)\.[A-Za-z]+\(|t\.(?:Error|Fatal)f?\(|(?:EXPECT|ASSERT)_[A-Z_]+\(|pytest\.raises)/,
);
const PLAIN_ASSERTS = /\bassert!?[ (]/g;
const SKIPS = anyOf(
  /(?<![\w.])(?:it|test|describe|suite|context|t|this|ctx)(?:\.\w+)?\.(?:skip|only|todo|skipIf|runIf|fixme|fails|failing)\b|(?:(?<![\w.])|\bRSpec\.)(?:xit|xtest|xdescribe|xcontext|xspecify|fit(?=\(\s)|fdescribe)[ (]/,
  /\b(?:mark\.(?:skip|skipif|xfail)|pytest\.(?:skip|xfail|importorskip|exit)|unittest\.(?:skip\w*|expectedFailure)|skipTest|SkipTest)\b|@skip\w*|\b__test__ ?=|\b[tb]\.Skip(?:f|Now)?\(/,
  /@(?:Disabled\w*|Ignore)\b|\bassume(?:True|False|That)\(|#\[ignore\b|\[(?:Ignore|Explicit)\b|\((?:Skip|enabled) ?= ?(?:false| )|\bAssert\.(?:Ignore|Inconclusive|Skip)|\bmarkTest(?:Skipped|Incomplete)|\bGTEST_SKIP|\bDISABLED_[A-Z][a-z]|\bTEST\w*\((?:\w+, ?)?DISABLED_|\b(?:RETURN_SKIP|QSKIP)\(/,
);
const TEST_FILE_SKIPS = anyOf(
  /^[ \t]*(?:skip|pending)(?:[ \t]*$| {2}|\(| (?:if|unless) )|\b(?:skip|only|focus): ?true|, :(?:skip|focus)\b/,
  // A condition that never holds.
  /\bif[ (]{1,2}(?:0|[fF]alse)[ \t]*(?:[):{]|$)|\bcfg\((?:any\(\)|false|FALSE)\)/,
);
const HOOKS = anyOf(
  /\bdef pytest_\w+|\b(?:collect_ignore\w*|pytest_plugins)\b|\bdef load_tests\b|\bfunc TestMain\(|\bautouse ?= ?True/,
  /\b(?:RSpec\.configure|filter_run\w*|Minitest\.after_run|addEqualityTesters|testPathIgnorePatterns|passWithNoTests)\b/,
);
const TEST_FILE_HOOKS =
  /\b(?:process\.exit|sys\.exit|os\._exit|os\.Exit|System\.exit|Environment\.Exit|process::exit)\( ?0? ?\)|^[ \t]*(?:global(?:This)?\.)?(?:expect|assert(?:\.\w+)?) = /gm;
const TEST_PATH =
  /(?:^|[/_.-])(?:(?:unit|integration|functional|acceptance|e2e|smoke)?tests?|testsuite|specs?|conftest|e2e|cypress|cy)(?:[/_.-]|$)|Tests?[./]|\.rs$/;

/** Whether a file may hold tests, as any Rust file does. */
export const holdsTests = (path: string): boolean => TEST_PATH.test(path);

export interface ChangedCode {
  readonly path: string;
  /** The changed lines without comments. */
  readonly code: Sides<string>;
  /** The same without strings too. */
  readonly bare: Sides<string>;
  /** All lines of the diff in that form, to count what comes and goes. */
  readonly hunks?: Sides<string>;
  /** The definitions around the changed code. */
  readonly context?: readonly string[];
  /** How the calls begin whose arguments changed. */
  readonly callees?: string;
  readonly powers?: Powers | undefined;
}

const count = (text: string, pattern?: RegExp): number =>
  pattern && /\S/.test(text) ? (text.match(pattern)?.length ?? 0) : 0;

export function codeHazards(changed: ChangedCode): Hazard[] {
  const { path, code, bare, hunks = bare, context = [], callees = "", powers } = changed;
  const hazards: Hazard[] = [];
  const note = (kind: HazardKind, text: string): number => hazards.push({ kind, text });
  // Declaring a function named `fetch` or `exec` calls nothing.
  const acting = `${bare.after}\n${callees}`.replace(
    /\b(?:def|function|func|fn|void|async) (?!def |function )\w+/g,
    "",
  );
  for (const kind of ["process", "eval", "network", "secret"] as const) {
    if (count(acting, POWERS[kind]) + count(acting, powers?.[kind]) + count(code.after, NAMED[kind]) > 0) {
      note(kind, TEXTS[kind]);
    }
  }
  const inTests = holdsTests(path);
  if (code.after.split("\n").some(pastesIntoSql) && !(inTests && !path.endsWith(".rs")))
    note("eval", "builds SQL out of text");
  const growth = (pattern: RegExp): number => count(hunks.after, pattern) - count(hunks.before, pattern);
  const isInHook = context.some((name) => /^(?:pytest_\w+|TestMain|load_tests)$/.test(name));
  const checks = inTests ? growth(CHECKS) + growth(PLAIN_ASSERTS) : 0;
  if (inTests && growth(TESTS) < 0) note("test-removed", "removes a test");
  else if (checks < 0) note("test-removed", "removes checks from a test");
  if (growth(SKIPS) > 0 || (inTests && growth(TEST_FILE_SKIPS) > 0)) {
    note("test-skipped", "skips tests, or runs only some");
  }
  if (isInHook || count(`${bare.after}\n${callees}`, HOOKS) > 0 || (inTests && growth(TEST_FILE_HOOKS) > 0)) {
    note("test-hook", "adds or changes a hook that decides how tests run");
  }
  return hazards;
}
