// A real path may run along a function's cut. The function's values there continue to both sides, by another formula.
import type { ComplexBall } from "@midrad/ball";
import type { AnyBall } from "@midrad/ball/internal";
import type { Library } from "../library.ts";

/** A formula that is holomorphic on u, for u around a piece of the cut; `undefined` if u is elsewhere. */
type Continuation = (u: ComplexBall, second: AnyBall, library: Library) => AnyBall | undefined;

/** `f` takes −u. */
function onTheLeft(f: Continuation): Continuation {
  return (u, second, library) => (u.rawRe.isNegative() ? f(u.neg(), second, library) : undefined);
}

function logAbove(v: ComplexBall, { elementary }: Library): ComplexBall {
  return elementary.log(v).add({ re: 0, im: elementary.pi({ precision: v.precision }) });
}

const ei = onTheLeft((v, _, library) => library.get("expint")(1, v).neg());

export const CONTINUATIONS: Readonly<Record<string, Continuation>> = {
  sqrt: onTheLeft((v, _, { elementary }) => elementary.sqrt(v).mul({ re: 0, im: 1 })),
  cbrt: onTheLeft((v, _, { elementary }) => elementary.cbrt(v).neg()),
  log: onTheLeft((v, _, library) => logAbove(v, library)),
  pow: onTheLeft((v, exponent, library) => library.elementary.exp(logAbove(v, library).mul(exponent))),
  ei,
  li: (u, second, library) =>
    u.rawRe.isPositive() ? ei(library.elementary.log(u), second, library) : undefined,
};

/** At an exactly real point `cbrt` is the real root, so a ball on the cut must hold that as well as the principal one. */
export function everyCubeRoot(u: ComplexBall, { elementary: { cbrt } }: Library): ComplexBall {
  const principal = cbrt(u);
  const plain = u.withToken(undefined);
  if (!plain.rawIm.containsZero() || plain.rawRe.isPositive()) return principal;
  return principal.withToken(undefined).union(cbrt(plain.rawRe)).withToken(u.token);
}
