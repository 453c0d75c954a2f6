// Compiles the package in the current directory.
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { rollup } from "rollup";
import { minify } from "terser";
import { stripInternal } from "./build-types.mjs";
import { filesBelow, run } from "./workspace.mjs";

/** Modules that are joined with all that they import, in this order, since nearly every use needs the whole. */
const JOINED = {
  "@midrad/bigfloat": ["internal"],
  "@midrad/ball": ["internal"],
  "@midrad/cli": ["shell/main", "commands/eval"],
};

// The compiler leaves the output of deleted sources behind.
for (const folder of ["dist", ".types"]) rmSync(folder, { recursive: true, force: true });
run("tsc", ["-p", "tsconfig.json", "--sourceMap"], { cwd: process.cwd() });

/** Hands Rollup the compiler's source maps, so that its own lead back to the TypeScript. */
const compilerMaps = {
  name: "compiler-maps",
  load: (file) => ({
    code: readFileSync(file, "utf8").replace(/^\/\/# sourceMappingURL=.*/m, ""),
    map: readFileSync(`${file}.map`, "utf8"),
  }),
};

/** Plain ASCII without comments loads faster, and the comments are published in the sources. No code is altered. */
const plainText = {
  name: "plain-text",
  renderChunk: (code) =>
    minify(code, {
      module: true,
      compress: false,
      mangle: false,
      format: {
        beautify: true,
        indent_level: 1,
        ascii_only: true,
        comments: false,
        preserve_annotations: true,
      },
      sourceMap: true,
    }),
};
const isScript = (file) => /\.js(\.map)?$/.test(file);

// Node takes about a millisecond to load a module, so each entry's modules are joined. Rollup keeps `const`,
// which the engine needs to fold constants.
const { name, exports = {}, bin = {} } = JSON.parse(readFileSync("package.json", "utf8"));
const { "./internal": internal, ...publicEntries } = exports;
const input = [...Object.values(publicEntries).map((entry) => entry.default), ...Object.values(bin)];

/** The internal entry may export more than it declares, so that shared code needs no module of its own. */
const internalEntry = {
  name: "internal-entry",
  buildStart() {
    if (!internal) return;
    const id = resolve(internal.default);
    this.emitFile({ type: "chunk", id, fileName: basename(id), preserveSignature: "allow-extension" });
  },
};

if (input.length > 0) {
  const bundle = await rollup({
    input,
    plugins: [compilerMaps, internalEntry, plainText],
    external: (specifier) => /^(@|node:|[a-z][\w-]*(\/|$))/.test(specifier),
    treeshake: { moduleSideEffects: "no-external" },
    onwarn: (warning, warn) => warning.code === "CIRCULAR_DEPENDENCY" || warn(warning),
  });
  const { output } = await bundle.write({
    dir: "dist",

    manualChunks: Object.fromEntries(
      (JOINED[name] ?? []).map((path) => [basename(path), [resolve(`dist/${path}.js`)]]),
    ),
    hoistTransitiveImports: false,
    minifyInternalExports: false,
    sourcemap: true,
    // The sources are published beside the maps.
    sourcemapExcludeSources: true,
  });
  const written = output.map(({ fileName }) => join("dist", fileName));
  for (const file of filesBelow("dist")) if (isScript(file) && !written.includes(file)) rmSync(file);
}

// The whole declarations are kept for the report of the internal entry. Siblings compile against the sources.
cpSync("dist", ".types", { recursive: true, filter: (path) => !isScript(path) });
for (const file of filesBelow("dist")) {
  if (file.endsWith(".d.ts")) writeFileSync(file, stripInternal(readFileSync(file, "utf8"), file));
}
