// What an installed copy must hold, and what it must not.
import { deepStrictEqual, match, ok } from "node:assert";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { exec, filesIn, readManifest, root } from "../workspace.ts";

const SOURCE = /^(src|assembly)\/.*\.ts$/;
const FOR_TESTS = /\.test\.|(^|\/)(testing|mutants)\//;

/** `directory` holds all the sources of the package but its tests, and maps that lead to them. */
export function checkSources(directory: string, name: string): void {
  const sources = filesIn(join(root, "packages", name), SOURCE).filter((file) => !FOR_TESTS.test(file));
  deepStrictEqual(filesIn(directory, SOURCE), sources);
  checkMaps(directory);
}

export function checkMaps(directory: string): void {
  deepStrictEqual(filesIn(directory, FOR_TESTS), []);
  for (const file of filesIn(directory, /\.js$/)) {
    const script = join(directory, file);
    const mapName = /^\/\/# sourceMappingURL=(.+)$/m.exec(readFileSync(script, "utf8"))?.[1];
    ok(mapName, `${script} names no source map`);
    const map: { sources: string[] } = JSON.parse(readFileSync(join(dirname(script), mapName), "utf8"));
    for (const source of map.sources)
      ok(source.endsWith(".ts") && existsSync(join(dirname(script), source)), `${script} maps to ${source}`);
  }
}

export function checkManifest(directory: string, name: string): void {
  const { keywords, exports } = JSON.parse(readFileSync(join(directory, "package.json"), "utf8"));
  ok(keywords?.length > 0, `${name} has no keywords`);
  deepStrictEqual(Object.keys(exports), Object.keys(readManifest(name).exports));
  for (const conditions of Object.values<Record<string, string>>(exports)) {
    deepStrictEqual(Object.keys(conditions), ["types", "default"]);
    for (const file of Object.values(conditions)) ok(existsSync(join(directory, file)), `${file} is absent`);
  }
}

/** An error from `special`, which is how the project imports that package, points at the line that threw it. */
export function checkStackTrace(project: string, special: string): void {
  const program = `import { erf } from "${special}";\ntry { erf(1, { digits: -1 }); } catch (error) { console.log(error.stack); }`;
  writeFileSync(join(project, "trace.js"), program);
  const stack = exec(project, process.execPath, "--enable-source-maps", "trace.js");
  const frames = [...stack.matchAll(/([^\s(]*node_modules[^\s(]*):(\d+):\d+/g)];
  ok(frames.length > 1 && frames.every(([, file]) => file.endsWith(".ts")), stack);
  const [, file, line] = frames[0];
  const source = readFileSync(file.startsWith("file:") ? fileURLToPath(file) : file, "utf8");
  match(source.split("\n")[Number(line) - 1], /new RangeError/);
}
