// Installs and uses the packages outside the checkout, in every way that the manual offers.

import { deepStrictEqual, match } from "node:assert";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import {
  codeBlocks,
  exec,
  libraryNames,
  packageNames,
  publicEntries,
  root,
  withDependencies,
} from "../workspace.ts";
import { checkBrowser } from "./browser.ts";
import { checkManifest, checkMaps, checkSources, checkStackTrace } from "./contents.ts";
import {
  createProject,
  installEverything,
  installPackages,
  packTarballs,
  scratch,
  step,
  tarball,
} from "./projects.ts";
import { checkTypes } from "./types.ts";
import { checkVersioning } from "./versions.ts";

function specifiers(prefix: string, name: string): string[] {
  return publicEntries(name).map((entry) => `${prefix}/${name}${entry === "index" ? "" : `/${entry}`}`);
}

/** Loads the modules by `import` and `require`, then type-checks and runs the example. */
function use(project: string, modules: readonly string[], example: string): void {
  const imports = modules
    .map((module, i) => `import * as entry${i} from "${module}";\nconsole.assert(!!entry${i});\n`)
    .join("");
  writeFileSync(join(project, "example.ts"), imports + example);
  exec(project, "tsc", "--strict", "--module", "nodenext", "--target", "es2022", "example.ts");
  exec(project, process.execPath, "example.js");
  exec(
    project,
    process.execPath,
    "--input-type=commonjs",
    "-e",
    modules.map((module) => `require("${module}");`).join(""),
  );
}

function readmeExample(name: string): string {
  return codeBlocks(`packages/${name}/README.md`, "ts")[0];
}

function useCommand(project: string): void {
  match(
    exec(project, join(project, "node_modules/.bin/midrad"), "eval", "lambertw(10)", "--digits", "30"),
    /1\.7455280027406993830743012648/,
  );
}

packTarballs();
for (const name of packageNames) {
  await step(`the tarball of ${name}, alone`, () => {
    exec(scratch, "publint", "run", tarball(name), "--strict");
    exec(scratch, "attw", tarball(name), "--profile", "esm-only");
    const project = installPackages(name, [name]);
    deepStrictEqual(readdirSync(join(project, "node_modules/@midrad")).sort(), withDependencies(name));
    const installed = join(project, "node_modules/@midrad", name);
    checkManifest(installed, name);
    checkSources(installed, name);
    if (name === "cli") useCommand(project);
    else use(project, specifiers("@midrad", name), readmeExample(name));
  });
}
await step("installing the last commit from git", () => {
  const project = createProject("from-git", { dependencies: { midrad: `git+${pathToFileURL(root).href}` } });
  useCommand(project);
  checkMaps(join(project, "node_modules/midrad/lib"));
  checkStackTrace(project, "midrad/special");
  use(
    project,
    libraryNames.flatMap((name) => specifiers("midrad", name)),
    readmeExample("lambertw").replaceAll("@midrad/", "midrad/"),
  );
});
await step("a Vite bundle in Chromium, with and without WebAssembly", () =>
  checkBrowser(installEverything()),
);
await step("the manual and earlier releases' programs, against the packed types", checkTypes);
await checkVersioning();
