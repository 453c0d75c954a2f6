/** A byte offset into a workspace. Those above 2 GiB wrap to the same 32 bits on their way into a kernel. */
type Address = number;

type SlicedProduct = (
  slices: number,
  indices: Address,
  values: Address,
  x: Address,
  y: Address,
  a: number,
  affine: boolean,
  b: number,
  c: number,
  z: Address,
) => void;

type TransposedProduct = (
  slices: number,
  indices: Address,
  values: Address,
  x: Address,
  y: Address,
  a: number,
) => void;

type ThreeReflection = (
  count: number,
  a: Address,
  stride: number,
  tau: number,
  v1: number,
  v2: number,
) => void;

/** The exports of assembly/, where each is described. */
export interface Kernels {
  vectorDot(n: number, x: Address, y: Address): number;
  vectorLargest(n: number, x: Address): number;
  vectorNorm(n: number, x: Address): number;
  vectorScale(n: number, y: Address, a: number, x: Address): void;
  vectorAdd(n: number, y: Address, a: number, x: Address): void;
  vectorAddTwo(n: number, y: Address, a: number, x: Address, b: number, z: Address): void;
  vectorRotate(n: number, x: Address, y: Address, c: number, s: number): void;
  reservePacking(start: Address): Address;
  addProduct(
    m: number,
    n: number,
    k: number,
    alpha: number,
    transposed: boolean,
    a: Address,
    strideA: number,
    b: Address,
    strideB: number,
    c: Address,
    strideC: number,
  ): void;
  gramProduct(n: number, k: number, a: Address, strideA: number, c: Address, strideC: number): void;
  addSymmetricProduct(n: number, columns: number, a: Address, stride: number, x: Address, y: Address): void;
  bandedProduct: SlicedProduct;
  scatteredProduct: SlicedProduct;
  addBandedTransposed: TransposedProduct;
  addScatteredTransposed: TransposedProduct;
  scatteredThereAndBack(
    slices: number,
    indices: Address,
    values: Address,
    cols: number,
    pairs: Address,
    x: Address,
    y: Address,
    w: Address,
    a: number,
    c: number,
  ): void;
  scatteredThereAndBackTwo(
    slices: number,
    indices: Address,
    values: Address,
    cols: number,
    quads: Address,
    x: Address,
    xStride: number,
    y: Address,
    yStride: number,
    w: Address,
    wStride: number,
    a: number,
  ): void;
  complexScatteredProduct(
    slices: number,
    indices: Address,
    values: Address,
    cols: number,
    xRe: Address,
    xIm: Address,
    pairs: Address,
    yRe: Address,
    yIm: Address,
    a: number,
  ): void;
  rotateSequence(rows: number, count: number, rotations: Address, z: Address, stride: number): void;
  reflectThreeRows: ThreeReflection;
  reflectThreeColumns: ThreeReflection;
  rotateStrided(count: number, x: Address, y: Address, step: number, c: number, s: number): void;
  rotateComplex(
    count: number,
    x: Address,
    y: Address,
    step: number,
    plane: number,
    c: number,
    sRe: number,
    sIm: number,
  ): void;
  reflectReal(m: number, n: number, v: Address, tau: number, a: Address, stride: number): void;
  reflectComplex(
    m: number,
    n: number,
    vRe: Address,
    vIm: Address,
    tauRe: number,
    tauIm: number,
    a: Address,
    stride: number,
  ): void;
  subtractSymmetricPair(n: number, a: Address, stride: number, v: Address, w: Address): void;
}
