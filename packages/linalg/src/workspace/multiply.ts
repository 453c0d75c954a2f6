// Real and complex products of blocks, all through the one real kernel.
import type { Block } from "./block.ts";

function addReal(c: Block, factor: number, a: Block, b: Block, transposed: boolean): void {
  c.space.kernels.addProduct(
    c.rows,
    c.width,
    b.rows,
    factor,
    transposed,
    a.address,
    a.stride,
    b.address,
    b.stride,
    c.address,
    c.stride,
  );
}

/** The real matrix that acts on a complex block's real columns as B acts on its complex ones. */
export function realForm(b: Block): Block {
  const form = b.space.block(2 * b.rows, 2 * b.cols);
  for (let j = 0; j < b.cols; j++) {
    for (let i = 0; i < b.rows; i++) {
      const re = b.getRe(i, j);
      const im = b.getIm(i, j);
      form.set(2 * i, 2 * j, re);
      form.set(2 * i + 1, 2 * j, -im);
      form.set(2 * i, 2 * j + 1, im);
      form.set(2 * i + 1, 2 * j + 1, re);
    }
  }
  return form;
}

/** C += factor·AB. C is complex exactly when A or B is. */
export function multiplyAdd(c: Block, factor: number, a: Block, b: Block): void {
  if (!a.complex) addReal(c, factor, a, b, false);
  else if (b.complex) c.space.scoped(() => addReal(c, factor, a, realForm(b), false));
  else for (const plane of [0, 1] as const) addReal(c.part(plane), factor, a.part(plane), b, false);
}

/** C += factor·AᴴB. C is complex exactly when B is, and B must be if A is. */
export function multiplyAdjointAdd(c: Block, factor: number, a: Block, b: Block): void {
  if (!a.complex) {
    addReal(c, factor, a, b, true);
    return;
  }
  c.space.scoped(() => {
    const dots = c.space.block(a.width, b.width);
    addReal(dots, factor, a, b, true);
    for (let j = 0; j < c.cols; j++) {
      for (let i = 0; i < c.rows; i++) {
        const re = dots.getRe(2 * i, 2 * j) + dots.getRe(2 * i + 1, 2 * j + 1);
        const im = dots.getRe(2 * i, 2 * j + 1) - dots.getRe(2 * i + 1, 2 * j);
        c.set(i, j, c.getRe(i, j) + re, c.getIm(i, j) + im);
      }
    }
  });
}

/** A new block holding Aᴴ. */
export function adjointOf(a: Block): Block {
  const result = a.space.block(a.cols, a.rows, a.complex);
  for (let j = 0; j < a.cols; j++) {
    for (let i = 0; i < a.rows; i++) result.set(j, i, a.getRe(i, j), -a.getIm(i, j));
  }
  return result;
}
