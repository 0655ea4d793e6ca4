import { type Call, notFound, paged, type Routes } from "./routing.ts";
import { same } from "./world.ts";

function groupOf({ world, at }: Call): string {
  const name = (world.nameOf(at.id!) ?? at.id!).toLowerCase();
  const hidden = world.settings.privateGroups.some((group) => `${name}/`.startsWith(`${group}/`));
  return world.groups().includes(name) && !hidden ? name : notFound("Group");
}

const members = ({ world }: Call) => world.users().filter((login) => world.levelOf(login) > 0);

export const PEOPLE_ROUTES: Routes = {
  "GET /user": ({ world, show }) => ({ ...show.user(world.self), bot: world.person(world.self).bot }),
  "GET /users": (call) => {
    const { world, show, params } = call;
    if (params.username) return paged(call, world.isUser(params.username) ? [show.user(params.username)] : []);
    // An address matches only a public one, and any text matches a name.
    const { search = "" } = params;
    const found = world.users().filter((login) => {
      const { name = login, publicEmail = "" } = world.settings.profiles[login] ?? {};
      return same(publicEmail, search) || `${login} ${name}`.includes(search);
    });
    return paged(call, found, (login) => show.user(login));
  },
  "GET /users/{id}": ({ world, show, at }) => {
    const login = world.nameOf(at.id!) ?? notFound("User");
    return {
      ...show.user(login),
      public_email: world.settings.profiles[login]?.publicEmail ?? "",
      bot: world.person(login).bot,
    };
  },
  "GET /projects/{id}/members": (call) =>
    paged(call, Object.keys(call.world.settings.roles), (login) => call.show.member(login)),
  "GET /projects/{id}/members/all": (call) => {
    const { world, show, params } = call;
    const listed = members(call).filter(
      (login) =>
        !world.settings.hiddenMembers.includes(login) && (params.user_ids?.includes(`${world.idOf(login)}`) ?? true),
    );
    return paged(call, listed, (login) => show.member(login));
  },
  "GET /projects/{id}/users": (call) => {
    const found = members(call).filter((login) => login.includes(call.params.search ?? ""));
    return paged(call, found, (login) => call.show.user(login));
  },
  "GET /groups/{id}": (call) => ({ id: call.world.idOf(groupOf(call)), full_path: groupOf(call) }),
  "GET /groups/{id}/members": (call) =>
    paged(call, call.world.team(groupOf(call))?.members ?? [], (login) => call.show.member(login, 30)),
  "GET /namespaces/{id}/exists": ({ world, at, params }) => {
    const path = `${params.parent_id ? `${world.nameOf(params.parent_id)}/` : ""}${at.id}`.toLowerCase();
    return { exists: world.groups().includes(path) || world.isUser(path), suggests: [] };
  },
};
