// Publishes to a local registry as a release would, then moves one package and uses it beside the old others.
import { deepStrictEqual, doesNotMatch, match, notStrictEqual, throws } from "node:assert";
import { cpSync, existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { exec, filesIn, libraryNames, packageNames, readManifest, root } from "../workspace.ts";
import { checkManifest, checkSources, checkStackTrace } from "./contents.ts";
import { ensureAllWork, scratch, step } from "./projects.ts";
import { withRegistry } from "./registry.ts";

/** The packages whose values cross boundaries, so that two copies would refuse each other's. */
const SHARED = ["bigfloat", "ball", "linalg"];

const SPECIAL_EXAMPLE = 'import { erf } from "@midrad/special"; console.log(String(erf(1, { digits: 30 })));';
const ERF_OF_ONE = /^\[0\.84270079294971486934122063508/;

function changeset(name: string, bump: string): string {
  return `---\n"@midrad/${name}": ${bump}\n---\n\nA trial.\n`;
}

function commitAll(workspace: string): void {
  exec(workspace, "git", "add", "--all");
  exec(workspace, "git", "commit", "--allow-empty", "--no-verify", "--message", "A trial");
}

/** A repository of its own with the checkout's files, installed and built as in the release workflow. */
function copyWorkspace(): string {
  const copy = join(scratch, "workspace");
  const files = exec(root, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files)
    if (file !== "" && existsSync(join(root, file))) cpSync(join(root, file), join(copy, file));
  exec(copy, "git", "init", "--initial-branch=main");
  const settings = {
    "user.name": "trial",
    "user.email": "",
    "commit.gpgSign": "false",
    "tag.gpgSign": "false",
  };
  for (const setting of Object.entries(settings)) exec(copy, "git", "config", ...setting);
  commitAll(copy);
  exec(copy, "npm", "run", "build");
  return copy;
}

/** Releases one package, and returns the names of all whose versions moved. */
function release(workspace: string, name: string, bump: string): string[] {
  const versionOf = (each: string): string => readManifest(each, workspace).version;
  const before = packageNames.map(versionOf);
  writeFileSync(join(workspace, ".changeset/trial.md"), changeset(name, bump));
  exec(workspace, "changeset", "version");
  const moved = packageNames.filter((each, index) => versionOf(each) !== before[index]);
  exec(join(workspace, "packages", name), "pnpm", "publish", "--no-git-checks");
  return moved;
}

function installedVersions(project: string, name: string): string[] {
  const found: { version: string }[] = JSON.parse(exec(project, "npm", "query", `#@midrad/${name}`));
  return found.map(({ version }) => version);
}

export function checkVersioning(): Promise<void> {
  const workspace = copyWorkspace();
  return withRegistry(async (useRegistry) => {
    useRegistry(workspace);
    const createProject = (label: string, specifiers: readonly string[]): string => {
      const project = join(scratch, label);
      useRegistry(project);
      writeFileSync(join(project, "package.json"), '{ "type": "module" }');
      exec(project, "npm", "install", ...specifiers);
      return project;
    };
    let pinned: string[] = [];
    let project = "";

    await step("release:version spends the changesets, and leaves the lockfile consistent", () => {
      writeFileSync(join(workspace, ".changeset/trial.md"), changeset("special", "patch"));
      exec(workspace, "npm", "run", "release:version");
      notStrictEqual(readManifest("special", workspace).version, readManifest("special").version);
      deepStrictEqual(filesIn(join(workspace, ".changeset"), /\.md$/), []);
      exec(workspace, "pnpm", "install", "--frozen-lockfile", "--lockfile-only");
      commitAll(workspace);
      pinned = libraryNames.map((name) => `@midrad/${name}@${readManifest(name, workspace).version}`);
    });
    await step("release:publish publishes and tags every package, once", () => {
      exec(workspace, "npm", "run", "release:publish");
      deepStrictEqual(
        exec(workspace, "git", "tag").trim().split("\n"),
        packageNames.map((name) => `@midrad/${name}@${readManifest(name, workspace).version}`),
      );
      doesNotMatch(exec(workspace, "npm", "run", "release:publish"), /New tag/);
    });
    await step("installing @midrad/special from the registry into an empty project", () => {
      const alone = createProject("alone", ["@midrad/special"]);
      writeFileSync(join(alone, "example.js"), SPECIAL_EXAMPLE);
      match(exec(alone, process.execPath, "example.js"), ERF_OF_ONE);
      checkManifest(join(alone, "node_modules/@midrad/special"), "special");
      checkSources(join(alone, "node_modules/@midrad/special"), "special");
      checkStackTrace(alone, "@midrad/special");
    });
    await step("a minor release of ball moves no other package, and works beside the old ones", () => {
      project = createProject("old-and-new", pinned);
      cpSync(join(root, "tooling/fixtures"), project, { recursive: true });
      deepStrictEqual(release(workspace, "ball", "minor"), ["ball"]);
      exec(project, "npm", "install", "@midrad/ball@latest");
      for (const name of libraryNames)
        deepStrictEqual(installedVersions(project, name), [readManifest(name, workspace).version]);
      ensureAllWork(JSON.parse(exec(project, process.execPath, "print.js")));
    });
    for (const name of SHARED) {
      await step(`a major release of ${name} is refused beside the old others, not installed twice`, () => {
        release(workspace, name, "major");
        throws(
          () =>
            createProject(`major-${name}`, [
              ...pinned.filter((each) => !each.includes(`/${name}@`)),
              `@midrad/${name}@latest`,
            ]),
          /ERESOLVE/,
        );
      });
    }
  });
}
