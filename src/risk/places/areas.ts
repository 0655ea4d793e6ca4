import type { Tier } from "../../model/risk.ts";
import { anyOf, anyWord, wordsOf } from "./words.ts";

/** A subject in which any change of behaviour needs a person. */
export interface Area {
  /** Reads on from "changes". */
  readonly name: string;
  readonly tier: Tier;
  readonly paths?: RegExp;
  /** Found among the words of the path. */
  readonly pathWords?: RegExp;
  /** Found among the words of the changed code, or of the names around it. */
  readonly codeWords?: RegExp;
  /** Found among the words of the file's imports. */
  readonly libraries?: RegExp;
  /** It holds in internal tooling too. */
  readonly inTooling?: boolean;
}

export const AUTHENTICATION: Area = {
  name: "authentication",
  tier: "medium",
  inTooling: true,
  pathWords: anyWord(
    "o?auth[nz]?, authenticat\\w+, log ?(?:in|out), sign ?(?:in|out), sessions?, passwords?, passwd, credentials?",
    "jwts?, sso, saml, oidc, openid, ldap, mfa, 2 fa, t?otp, webauthn, passkeys?, api keys?, kerberos, ntlm, sasl",
    "(?<!\\b(?:lex\\w*|pars\\w+|syntax|scanner|design|theme|styles?|go)\\b.*)tokens?(?! (?:s?css|kinds?|types?|stream|count\\w*))",
  ),
  codeWords: anyWord(
    "o?auth[nz]?, (?:un)?authenticat\\w+, log(?:ged)? ?in, sign(?:ed)? ?in, logout, passwords?, passwd, credentials?",
    "jwts?, bearer, api ?keys?, (?:access|refresh|session|id|reset|verify|validate|check) token, token (?:expir\\w+|ttl)",
    "session (?:id|cookie|ttl|timeout|user), (?:req|request) session, cookies?, mfa, t?otp, saml, allow anonymous",
  ),
  libraries: anyWord(
    "jsonwebtoken, jwt, jose, passport, next auth, b?s?crypt(?:js)?, argon 2, authlib, oauthlib, oauth 2, devise",
    "flask login, express session, omniauth",
  ),
};

export const FEATURE_FLAG = anyWord(
  "feature ?(?:flags?|toggles?|gates?|enabled|on), (?:flags?|features?|toggles?) (?:is )?(?:enabled|active|on|has)",
  "is (?:flag|feature) \\w+, use (?:flag|feature), (?:flipper|unleash|waffle|statsig|growthbook|ld client) \\w+",
  "(?:bool )?variation, check gate, flag is active",
);

export const MODEL_WORDS = anyWord(
  "prompts?, anthropic, open ?ai, claude, gemini, gpt, llms?, langchain, ollama, bedrock, chat completions?",
  "role system, system (?:message|instructions?), messages create, generate (?:text|content)",
);

export const INFRASTRUCTURE_FILE = anyOf(
  /\.(tf|tfvars|hcl|bicep|nomad|service|dockerfile)$|(^|\/)((Docker|Container|Caddy|Vagrant)file|Procfile)[\w.-]*$/,
  /(^|\/)((docker-)?compose[\w.-]*|serverless|Chart|kustomization|skaffold|render|app)\.ya?ml$/,
  /(^|\/)((fly|netlify|wrangler)\.toml|(vercel|cdk)\.json|\.htaccess|crontab)$|(^|\/)charts\/.*\.(ya?ml|tpl)$/,
);

/** Riskiest first. */
const AREAS: readonly Area[] = [
  {
    name: "infrastructure",
    inTooling: true,
    tier: "medium-high",
    paths: INFRASTRUCTURE_FILE,
    pathWords: anyWord(
      "infra, infrastructure, deploy, deployments?, k 8 s, kubernetes, helm, terraform, ansible, pulumi, cloudformation",
      "docker, entrypoint, argo ?cd, spinnaker, nginx, haproxy, envoy, gunicorn, uwsgi, autoscal\\w+",
    ),
    codeWords: anyWord("replicas, replica count, autoscal\\w+, security groups?, cidr"),
    libraries: anyWord("aws cdk, pulumi, cdktf, k 8 s, kubernetes"),
  },
  {
    name: "queues or scheduled work",
    tier: "medium-high",
    paths: /(^|\/)tasks\.py$|(^|\/)app\/[jJ]obs\/|(_job\.\w+|Job\.(java|cs|php|kt))$/,
    pathWords: anyWord(
      "queues?, workers?, schedulers?, cron, cronjobs?, consumers?, celery, sidekiq, kafka, rabbitmq, sqs, pub ?sub",
      "pipelines?, background jobs?, outbox",
    ),
    codeWords: anyWord(
      "shared task, acks late, apply async, perform (?:later|async), enqueue, dead letter, cron, concurrency",
      "(?:kafka|rabbit|sqs|jms) listener, scheduled fixed \\w+, should queue",
    ),
    libraries: anyWord(
      "celery, bullmq, bull, sidekiq, resque, kafka\\w*, amqp\\w*, pika, sqs, rq, dramatiq, apscheduler, airflow",
      "quartz, hangfire, asynq, temporalio, cron, sarama, nats, scheduling",
    ),
  },
  {
    name: "a data model",
    tier: "medium-high",
    paths: anyOf(
      /\.(prisma|proto|avsc|thrift|graphql|gql|sql|dbml)$|(^|\/)(models?|entities|entity|schemas?)\//,
      /(^|[/._])(models?|schemas?|entity|entities)\.\w+$|(^|\/)(openapi|swagger)\.\w+$/,
    ),
    codeWords: anyWord(
      "models (?:\\w+ ){1,2}field, foreign key, (?:mapped|join) column, belongs to, has many, (?:many|one) to (?:one|many)",
      "(?:pg|mysql|sqlite) table, (?:alter|drop|create) table, primary key, gorm",
    ),
    libraries: anyWord("(?:jakarta|javax) persistence"),
  },
  {
    name: "an SDK or platform library",
    tier: "medium-high",
    pathWords: anyWord("sdks?, ^(?:packages|libs?) platform"),
  },
  {
    name: "networking",
    tier: "medium-high",
    pathWords: anyWord("proxy, gateway, ingress, dns, tls, ssl, sockets?, firewall, load balanc\\w+, networking"),
  },
  {
    name: "a path on which performance depends",
    tier: "medium-high",
    pathWords: anyWord("cach(?:e|es|ing), (?:connection|conn|thread|db) pool, allocator, hot ?path"),
  },
  AUTHENTICATION,
  {
    name: "permissions",
    tier: "medium",
    inTooling: true,
    pathWords: anyWord(
      "permissions?, authori[sz]\\w+, rbac, abac, acls?, iam, polic(?:y|ies), roles?, abilit(?:y|ies), guards?",
      "access control, entitlements?, tenan(?:ts?|cy)",
    ),
    codeWords: anyWord(
      "permissions?, perms?, (?:un)?authori[sz]\\w+, forbidden, access (?:denied|control|level), rbac, acls?, privileges?",
      "is (?:admin|staff|superuser|owner|allowed|permitted|root), (?:has|user|require|requires|in|any) roles?, roles allowed",
      "(?:user|require|role|only) admin, admin (?:only|required), can (?:edit|view|read|write|delete|access|manage|update)",
      "(?:owner|tenant) id, current user, permit all, secured, status (?:code )?40[13], (?:allow|deny|white|black|block) ?list",
    ),
    libraries: anyWord("pundit, cancan\\w*, casbin, casl, oso, springframework security"),
  },
  {
    name: "security code",
    tier: "medium",
    inTooling: true,
    pathWords: anyWord(
      "security, crypto\\w*, (?:en|de)crypt\\w*, ciphers?, secrets?, vault, csrf, xss, cors, csp, saniti[sz]\\w+, certs?",
      "certificates?, sandbox, audit, rate ?limit\\w*, throttl\\w+, captcha, privacy, gdpr, webhooks?",
    ),
    codeWords: anyWord(
      "secrets?, (?:en|de)crypt\\w*, ciphers?, hmac, nonce, private key, csrf\\w*, xsrf, cors, saniti[sz]\\w+, redact\\w*",
      "(?:verify|check|valid) signature, insecure\\w*, verify (?:false|none|peer|ssl), (?:ssl|tls) \\w+, unsafe, md 5, sha (?:1|256)",
      "inner html, html safe, mark safe, v html, (?:html|shell|sql) escape, escape (?:html|sql|shell), rate ?limit\\w*",
      "access control allow, content security, timing safe, constant time, compare digest, chmod, setuid, sudo",
    ),
    libraries: anyWord("crypto, cryptography, openssl, hmac, nacl, sodium, dompurify, bleach, helmet"),
  },
  {
    name: "billing",
    inTooling: true,
    tier: "medium",
    pathWords: anyWord(
      "billing, payments?, invoic\\w+, refunds?, payouts?, payroll, pricing, prices?, charges?, tax(?:es)?, fees?",
      "stripe, paypal, ledger, wallets?, subscriptions?, coupons?, discounts?, money, currenc(?:y|ies)",
    ),
    codeWords: anyWord(
      "billing, payments?, invoices?, refund\\w*, payouts?, prices?, charges?, tax(?:es)?, vat, fees?, cents, stripe",
      "coupons?, discounts?, subtotal, credit card, card number, iban, (?:account|wallet) balance",
    ),
    libraries: anyWord("stripe, braintree, paypal, adyen, chargebee, recurly, paddle"),
  },
  {
    name: "a core user flow",
    tier: "medium",
    pathWords: anyWord("checkout, cart, basket, sign ?up, registration, onboarding"),
  },
  {
    name: "what a model is told",
    inTooling: true,
    tier: "medium",
    codeWords: anyWord("(?:system|user) prompt, prompt template, system (?:message|instructions?), you are an?"),
    libraries: anyWord("anthropic, open ?ai, langchain\\w*, ollama, generativeai, genai, litellm, ai sdk"),
  },
  {
    name: "which features are switched on",
    tier: "medium",
    paths: /(^|\/)(flags|features|toggles)(\.\w+$|\/index\.)/i,
    pathWords: anyWord("feature ?(?:flags?|toggles?|gates?)"),
  },
  {
    name: "settings or code that every request passes through",
    tier: "medium",
    paths: anyOf(
      /(^|\/)(settings|config|configs|conf|initializers)(\/|\.\w+$)/,
      /(^|\/)(globals?|theme|reset|variables|tokens)\.(s?css|less)$/,
    ),
    pathWords: anyWord("middlewares?, interceptors?, application controller, base controller"),
  },
  {
    name: "how the environment is read",
    tier: "medium",
    codeWords: anyWord("process env, os environ, [gs]et ?env, env (?:var|fetch), meta env, environment variable"),
  },
  {
    name: "code that rewrites or deletes stored data",
    tier: "medium",
    inTooling: true,
    pathWords: anyWord("migrat(?:e|ions?), backfills?, purge, scrub"),
    codeWords: anyWord(
      "delete from, truncate table, drop database, insert into, update \\w+ set, (?:delete|destroy|update) (?:all|many)",
      "(?:objects|all|filter \\w+ \\w+) delete, bulk (?:delete|update), rm (?:rf|fr|r|sync), rmtree, remove all, unlink",
      "flush(?:all|db), purge, retention",
    ),
  },
  {
    name: "locking or transactions",
    tier: "medium",
    codeWords: anyWord(
      "mutex, (?:un|r|rw ?)?lock, semaphore, synchronized, atomic, transaction(?:al)?, rollback, pthread",
    ),
  },
];

export interface AreaMatch {
  readonly area: Area;
  readonly by: "path" | "code" | "library";
  /** The words that placed it there. */
  readonly sign?: string;
}

export function areasOfPath(path: string): AreaMatch[] {
  const words = wordsOf(path);
  return AREAS.filter((area) => area.paths?.test(path) || area.pathWords?.test(words)).map((area) => ({
    area,
    by: "path",
  }));
}

export function areasOfCode(code: string, imports: string): AreaMatch[] {
  const [codeWords, importWords] = [wordsOf(code), wordsOf(imports)];
  return AREAS.flatMap((area): AreaMatch[] => {
    const said = area.codeWords?.exec(codeWords)?.[0];
    if (said) return [{ area, by: "code", sign: said }];
    const used = area.libraries?.exec(importWords)?.[0];
    return used ? [{ area, by: "library", sign: used }] : [];
  });
}
