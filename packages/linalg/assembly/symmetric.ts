// Products with a real symmetric matrix, of which the lower triangle is stored.
import { addTo, addTotals } from "./support/sums";
import { vectorAdd, vectorDot } from "./vectors";

/**
 * Adds to y the share of A·x that comes from the first `columns` columns of a symmetric A's lower triangle, and from
 * their mirror image. It reads them once. `n − columns` must be a multiple of four.
 */
export function addSymmetricProduct(n: i32, columns: i32, a: usize, stride: usize, x: usize, y: usize): void {
  const bytes = (<usize>n) << 3;
  // The odd columns go first, so that the rest have a multiple of four rows below their diagonal blocks.
  let j: usize = 0;
  for (let odd = n & 3; odd > 0; odd--, j += 8, a += stride) addSymmetricColumn(bytes, j, a, x, y);
  for (; j < (<usize>columns) << 3; j += 32, a += stride << 2) {
    for (let t: usize = 0; t < 4; t++) addSymmetricColumn(j + 32, j + 8 * t, a + t * stride, x, y);
    const b = a + stride;
    const c = b + stride;
    const d = c + stride;
    const xa = v128.load64_splat(x + j);
    const xb = v128.load64_splat(x + j, 8);
    const xc = v128.load64_splat(x + j, 16);
    const xd = v128.load64_splat(x + j, 24);
    let sa = f64x2.splat(0);
    let sb = sa;
    let sc = sa;
    let sd = sa;
    for (let p = j + 32; p < bytes; p += 16) {
      const entries = v128.load(x + p);
      let u = v128.load(a + p);
      let v = v128.load(b + p);
      sa = f64x2.add(sa, f64x2.mul(u, entries));
      sb = f64x2.add(sb, f64x2.mul(v, entries));
      const half = f64x2.add(v128.load(y + p), f64x2.add(f64x2.mul(u, xa), f64x2.mul(v, xb)));
      u = v128.load(c + p);
      v = v128.load(d + p);
      sc = f64x2.add(sc, f64x2.mul(u, entries));
      sd = f64x2.add(sd, f64x2.mul(v, entries));
      v128.store(y + p, f64x2.add(half, f64x2.add(f64x2.mul(u, xc), f64x2.mul(v, xd))));
    }
    addTotals(y + j, 1, sa, sb, sc, sd);
  }
}

/** The share of one column, from its diagonal entry at byte `j` down to byte `end`, and of its mirror image. */
function addSymmetricColumn(end: usize, j: usize, column: usize, x: usize, y: usize): void {
  const below = <i32>((end - j) >> 3) - 1;
  addTo(y + j, vectorDot(below + 1, column + j, x + j));
  vectorAdd(below, y + j + 8, load<f64>(x + j), column + j + 8);
}
