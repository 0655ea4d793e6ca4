import { expect, test } from "vitest";
import { locate } from "../../src/forge/locate.ts";
import { findToken } from "../../src/forge/token.ts";
import { TestRepository } from "../support/repository.ts";

// Only addresses are worked out here; nothing is sent anywhere.
const at = (pull: string, env = {}) => locate({ pull, env, cwd: "." });

test.each([
  [
    "https://github.com/acme/shop/pull/7/files",
    {
      kind: "github",
      apiUrl: "https://api.github.com",
      graphqlUrl: "https://api.github.com/graphql",
      repository: "acme/shop",
    },
  ],
  [
    "https://git.example/acme/shop/pull/7",
    { kind: "github", apiUrl: "https://git.example/api/v3", graphqlUrl: "https://git.example/api/graphql" },
  ],
  ["https://acme.ghe.com/acme/shop/pull/7", { apiUrl: "https://api.acme.ghe.com" }],
  [
    "https://git.example/acme/web/shop/-/merge_requests/7",
    { kind: "gitlab", apiUrl: "https://git.example/api/v4", repository: "acme/web/shop" },
  ],
])("%s", async (url, address) => {
  expect(await at(url)).toMatchObject({ address, target: { kind: "pull", number: 7 } });
});

test("a GitLab that lives under a path is told by its variable", async () => {
  const { address } = await at("https://git.example/lab/acme/shop/-/merge_requests/7", {
    GITLAB_HOST: "git.example/lab",
  });
  expect(address).toMatchObject({ apiUrl: "https://git.example/lab/api/v4", repository: "acme/shop" });
});

test.each([
  ["git@github.com:acme/shop.git", { kind: "github", repository: "acme/shop" }],
  [
    "ssh://git@gitlab.example:2222/acme/web/shop.git",
    { kind: "gitlab", serverUrl: "https://gitlab.example", repository: "acme/web/shop" },
  ],
  ["https://user:secret@github.example/acme/shop/", { serverUrl: "https://github.example", repository: "acme/shop" }],
])("a number is looked up through the remote %s", async (remote, address) => {
  const repository = new TestRepository();
  repository.git("remote", "add", "origin", remote);
  expect((await locate({ pull: "#7", env: {}, cwd: repository.dir })).address).toMatchObject(address);
});

test("the CI variables beat the remote", async () => {
  expect(
    (await at("7", { CI_PROJECT_PATH: "a/b/c", CI_API_V4_URL: "https://git.example/api/v4" })).address,
  ).toMatchObject({ kind: "gitlab", serverUrl: "https://git.example", repository: "a/b/c" });
});

test("a token from the environment goes only to the host that it is for", async () => {
  const tokenFor = async (url: string, env: object) =>
    findToken((await at(url, env)).address, undefined, { ...env, PATH: "" });
  const elsewhere = "https://git.example/acme/shop/pull/7";
  await expect(tokenFor(elsewhere, { GITHUB_TOKEN: "t" })).rejects.toThrow(
    "GITHUB_TOKEN goes there only if GH_HOST is git.example",
  );
  await expect(tokenFor("https://git.example/a/b/-/merge_requests/7", { GITLAB_TOKEN: "t" })).rejects.toThrow(
    "No token for git.example",
  );
  await expect(
    tokenFor("https://github.com/acme/shop/pull/7", { GITHUB_TOKEN: "t", GH_HOST: "git.example" }),
  ).rejects.toThrow("No token for github.com");
  await expect(
    tokenFor("http://git.example/acme/shop/pull/7", { GITHUB_TOKEN: "t", GH_HOST: "git.example" }),
  ).resolves.toBe("t");
  await expect(tokenFor(elsewhere, { GH_TOKEN: "t", GH_HOST: "git.example" })).resolves.toBe("t");
});

test("a URL without TLS does not take the token off it", async () => {
  expect((await at("http://github.com/acme/shop/pull/7")).address.apiUrl).toBe("https://api.github.com");
});
