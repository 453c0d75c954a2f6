import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { openHistory } from "./history.ts";

const folder = mkdtempSync(join(tmpdir(), "midrad-"));
afterAll(() => rmSync(folder, { recursive: true }));

test("two prompts share a file that only its owner can read", () => {
  const file = join(folder, "shared");
  const [first, second] = [openHistory(file, expect.unreachable), openHistory(file, expect.unreachable)];
  for (const line of ["1", "1", " "]) first.add(line);
  second.add("2");
  first.add("3");
  expect(openHistory(file, expect.unreachable).lines).toEqual(["3", "2", "1"]);
  if (process.platform !== "win32") expect(statSync(file).mode & 0o077).toBe(0);
});

test("a long file gives its last lines, without those that would steer the terminal, and is left whole", () => {
  const file = join(folder, "long");
  const text = `${"1 + 1\n".repeat(400_000)}last\r\n\x1b[2J\n`;
  writeFileSync(file, text);
  const { lines } = openHistory(file, expect.unreachable);
  expect([lines.length, lines[0]]).toEqual([1000, "last"]);
  expect(readFileSync(file, "utf8") === text).toBe(true);
});

test.each([
  [folder, 1],
  [join(folder, "absent", "file"), 1],
  ["", 0],
])("a file that cannot be used gets one note, and no file gets none (%#)", (file, count) => {
  const notes = [];
  const history = openHistory(file, (text) => notes.push(text));
  for (const line of ["1", "2"]) history.add(line);
  expect(notes).toHaveLength(count);
});
