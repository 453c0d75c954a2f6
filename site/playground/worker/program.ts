// Pieces of the TypeScript that a view shows. A user's text enters it only as a literal.

/** Longer data would make the program a file rather than a few lines. */
const MOST_NUMBERS = 5000;

export const literal = (text: string): string => JSON.stringify(text);

/** An object literal of the fields that are set. The values are source text; one that is its field's name is shorthand. */
export function objectOf(fields: Readonly<Record<string, string | number | boolean | undefined>>): string {
  const set = Object.entries(fields).filter(([, value]) => value !== undefined);
  if (set.length === 0) return "{}";
  return `{ ${set.map(([name, value]) => (name === value ? name : `${name}: ${value}`)).join(", ")} }`;
}

export const optionalLiteral = (text: string | undefined): string | undefined => text && literal(text);

/** Constants that hold the arrays, or declare them if they are long. */
export function declareArrays(arrays: Readonly<Record<string, ArrayLike<number> | undefined>>): string[] {
  const given = Object.entries(arrays).flatMap(([name, values]) => (values ? [{ name, values }] : []));
  const fits = given.reduce((sum, { values }) => sum + values.length, 0) <= MOST_NUMBERS;
  return given.map(({ name, values }) =>
    fits
      ? `const ${name} = [${Array.from(values).join(", ")}];`
      : `declare const ${name}: number[]; // your ${values.length} numbers`,
  );
}

export function programOf(imports: Readonly<Record<string, string>>, lines: readonly string[]): string {
  const head = Object.entries(imports).map(([from, name]) => `import { ${name} } from "${from}";`);
  return [...head, "", ...lines].join("\n");
}
