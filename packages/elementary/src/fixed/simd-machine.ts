// Fixed point on the limbs of assembly/limbs.ts. A value is its address.
import { powerOfTwo, shift } from "@midrad/bigfloat/internal";
import { instantiate } from "../wasm.ts";
import {
  countDirectTerms,
  countTerms,
  entryIndex,
  type Machine,
  type Table,
  type Taylor,
  type Tier,
} from "./machine.ts";

interface Limbs {
  readonly memory: WebAssembly.Memory;
  multiplyAdd(out: number, a: number, aLength: number, b: number, addend: number, n: number): void;
  addScaled(out: number, x: number, y: number, digit: number, shift: number, n: number): void;
  divide(out: number, y: number, x: number, remainder: number, n: number): void;
  tableEntry(out: number, power: number, digit: number, shift: number, step: number, n: number): void;
  readHex(out: number, text: number, length: number, shift: number, n: number): void;
  writeHex(end: number, x: number, shift: number, n: number): number;
}

/** Measured: above this, `bigint`'s subquadratic products win. It needs 450 of the 480 limbs allowed. */
export const MAX_SIMD_BITS = 10240;
const LIMB_BITS = 23;
/** An operation errs by less than 2³¹ last places. */
const GUARD_BITS = 31;
/** Measured: with more terms times limbs than this, a table entry is quicker by binary splitting. */
const MAX_ENTRY_WORK = 400_000;

// The memory holds text, three fixed numbers, the values of one call, and then the tables.
const PADDING = 64;
const SLOT = 4096;
const TEXT = 1024;
const TEXT_END = SLOT;
const ZERO = SLOT + PADDING;
const ONE = ZERO + SLOT;
const REMAINDER = ONE + SLOT;
const VALUES = REMAINDER + SLOT;
/** A kernel makes at most three values per stage, and twenty more. */
const TABLES = VALUES + 128 * SLOT;

function limbsFor(bits: number): number {
  return (Math.ceil((bits + GUARD_BITS) / LIMB_BITS) + 2) & ~1;
}

export class SimdMachine implements Machine<number> {
  bits = 0;
  tier: Tier;
  readonly zero = ZERO;
  readonly one = ONE;
  readonly #limbs: Limbs;
  readonly #encoder = new TextEncoder();
  readonly #decoder = new TextDecoder();
  /** Addresses by tier, or 0 where nothing is stored yet. */
  readonly #entries: Int32Array[] = [];
  readonly #coefficients: number[][] = [];
  #doubles = new Float64Array();
  #text = new Uint8Array();
  #length = 0;
  #nextValue = VALUES;
  #nextEntry = TABLES;

  /** @throws if WebAssembly or its SIMD instructions are missing or forbidden. */
  constructor(tier: Tier) {
    this.#limbs = instantiate(new WebAssembly.Memory({ initial: 0 })) as Limbs;
    this.tier = tier;
    this.#reserve(TABLES);
    this.#doubles[ONE >> 3] = 1;
  }

  /** Forgets all values. */
  reset(bits: number, tier: Tier): this {
    this.bits = bits;
    this.tier = tier;
    this.#length = limbsFor(bits);
    this.#nextValue = VALUES;
    return this;
  }

  load(value: bigint): number {
    return this.#read(this.#allocate(), value, this.bits, this.#length);
  }

  store(x: number): bigint {
    const spare = LIMB_BITS * (this.#length - 1) - this.bits;
    const length = this.#limbs.writeHex(TEXT_END, x, spare, this.#length);
    const size = BigInt(this.#decoder.decode(this.#text.subarray(TEXT_END - TEXT - Math.abs(length))));
    return length < 0 ? -size : size;
  }

  approximate(x: number, whole: 0 | 1): number {
    const doubles = this.#doubles;
    let value = doubles[x >> 3] - whole;
    let i = 0;
    while (Math.abs(value) < 1e6 && i < 8 && i + 1 < this.#length)
      value = value * 8388608 + doubles[(x >> 3) + ++i];
    return value * powerOfTwo(-LIMB_BITS * i);
  }

  lookUp(table: Table, digit: number, stage: number): number {
    const { tier } = this;
    this.#entries[tier.index] ??= new Int32Array(entryIndex(tier, table, 0, tier.stages + 1));
    const addresses = this.#entries[tier.index];
    const index = entryIndex(tier, table, digit, stage);
    addresses[index] ||= this.#makeEntry(table, digit, tier.radix * stage);
    return addresses[index];
  }

  addScaled(x: number, y: number, digit: number, places: number): number {
    const out = this.#allocate();
    this.#limbs.addScaled(out, x, y, digit, places, this.#length);
    return out;
  }

  multiply(x: number, y: number): number {
    const out = this.#allocate();
    this.#limbs.multiplyAdd(out, x, this.#length, y, ZERO, this.#length);
    return out;
  }

  divide(y: number, x: number): number {
    const out = this.#allocate();
    this.#limbs.divide(out, y, x, REMAINDER, this.#length);
    return out;
  }

  /**
   * Horner's rule. Step k is later multiplied by at most 2^(−gain·k), so it omits that many bits and
   * still adds only one unit, and one more for its coefficient.
   */
  sum(series: Taylor, z: number): number {
    const gain = this.#gain(z);
    const terms = countTerms(series, gain, this.bits);
    const coefficients = this.#coefficientsOf(series, terms);
    const buffers = [this.#allocate(), this.#allocate()];
    let sum = coefficients[terms - 1];
    let sumLength = this.#length;
    for (let k = terms - 2; k >= 0; k--) {
      const length = Math.max(2, this.#length - (((gain * k) / LIMB_BITS) & ~1));
      this.#limbs.multiplyAdd(buffers[k & 1], sum, sumLength, z, coefficients[k], length);
      sum = buffers[k & 1];
      sumLength = length;
    }
    return sum;
  }

  /** An integer with |x| < 2^−gain. The limbs after the first nonzero one total less than its unit. */
  #gain(x: number): number {
    for (let i = 0; i < this.#length; i++) {
      const limb = this.#doubles[(x >> 3) + i];
      if (limb !== 0) return LIMB_BITS * i - 32 + Math.clz32(Math.abs(limb));
    }
    return this.bits;
  }

  #coefficientsOf(series: Taylor, count: number): readonly number[] {
    const index = 4 * this.tier.index + series.id;
    this.#coefficients[index] ??= [];
    const addresses = this.#coefficients[index];
    while (addresses.length < count) {
      const k = addresses.length;
      let denominator = 1n;
      for (let j = series.isFactorial ? 1 : k; j <= k; j++) denominator *= BigInt(series.factor(j));
      addresses.push(this.#keep(shift(1n, this.tier.bits + 1) / denominator, this.tier.bits + 1));
    }
    return addresses;
  }

  #allocate(): number {
    const address = this.#nextValue;
    this.#nextValue += 8 * this.#length + 2 * PADDING;
    return address;
  }

  #read(out: number, value: bigint, bits: number, length: number): number {
    const { written } = this.#encoder.encodeInto(value.toString(16), this.#text);
    this.#limbs.readHex(out, TEXT, written, LIMB_BITS * (length - 1) - bits, length);
    return out;
  }

  /** Its few thousand terms err by far less than the 2³¹ last places of a unit. */
  #makeEntry(table: Table, digit: number, places: number): number {
    const { bits } = this.tier;
    const length = limbsFor(bits);
    const isDirect =
      Math.abs(digit) <= powerOfTwo(places - 1) &&
      countDirectTerms(digit, places, bits) * length <= table.step * MAX_ENTRY_WORK;
    if (!isDirect) return this.#keep(table.entry(digit, places, bits), bits);
    const address = this.#allocateForGood(length);
    this.#limbs.tableEntry(address, REMAINDER, digit, places, table.step, length);
    return address;
  }

  /** Stores a value with enough limbs for the whole tier. */
  #keep(value: bigint, bits: number): number {
    const length = limbsFor(this.tier.bits);
    return this.#read(this.#allocateForGood(length), value, bits, length);
  }

  #allocateForGood(length: number): number {
    const address = this.#nextEntry;
    this.#nextEntry += 8 * length + PADDING;
    this.#reserve(this.#nextEntry);
    return address;
  }

  #reserve(bytes: number): void {
    const { memory } = this.#limbs;
    if (bytes <= this.#doubles.byteLength) return;
    memory.grow(Math.ceil((1.25 * bytes - memory.buffer.byteLength) / 65536));
    this.#doubles = new Float64Array(memory.buffer);
    this.#text = new Uint8Array(memory.buffer, TEXT, TEXT_END - TEXT);
  }
}
