// Compiles assembly/*.ts of the package in the current directory into one embedded module. A file named
// *.module.ts becomes a module of its own in the same memory, which a bundler can then leave out.
import { existsSync, mkdirSync, readdirSync, renameSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

const entries = existsSync("assembly") ? readdirSync("assembly").filter((name) => name.endsWith(".ts")) : [];
const flags = ["-O3", "--enable", "simd", "--runtime", "stub", "--noAssert", "--outFile", "module.wasm"];

async function embed(name, files, ...extraFlags) {
  let binary = new Uint8Array();
  const { error, stderr } = await asc.main(
    [...files.sort().map((file) => `assembly/${file}`), ...flags, ...extraFlags],
    {
      writeFile(output, contents) {
        if (output.endsWith(".wasm")) binary = contents;
      },
    },
  );
  if (error) {
    console.error(`${stderr}${error.message}`);
    process.exit(1);
  }
  return `export const ${name}Hex: string = "${Buffer.from(binary).toString("hex")}";\n`;
}

const isApart = (file) => file.endsWith(".module.ts");
let source = await embed(
  "wasm",
  entries.filter((file) => !isApart(file)),
);
for (const file of entries.filter(isApart))
  source += await embed(file.split(".")[0], [file], "--importMemory");

mkdirSync("src/generated", { recursive: true });
// Renaming is atomic, so a test run in watch mode never sees half a file.
writeFileSync(`src/generated/${process.pid}.tmp`, `// Generated from assembly/ by the build.\n${source}`);
renameSync(`src/generated/${process.pid}.tmp`, "src/generated/wasm.ts");
