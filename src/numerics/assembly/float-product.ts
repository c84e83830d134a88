// Products of f32 matrices, which take half the time of doubles. Strides are in bytes.
import { addProduct } from './lanes';

function addEight(target: usize, low: v128, high: v128): void {
  v128.store(target, f32x4.add(v128.load(target), low));
  v128.store(target, f32x4.add(v128.load(target, 16), high), 16);
}

/**
 * c += a·b, where b and c are packed. Element (i, k) of a is at `a + i·aRow + k·aStep`, so a may be transposed. The rows
 * are a multiple of four, and the columns of eight.
 */
// prettier-ignore
export function addFloatProduct(rows: i32, columns: i32, depth: i32, a: usize, aRow: usize, aStep: usize, b: usize, c: usize): void {
  const width = <usize>columns * 4;
  for (let i = 0; i < rows; i += 4, a += 4 * aRow, c += 4 * width)
    for (let at: usize = 0; at < width; at += 32) {
      let s0 = f32x4.splat(0), s1 = s0, s2 = s0, s3 = s0, s4 = s0, s5 = s0, s6 = s0, s7 = s0;
      for (let k = depth, left = a, right = b + at; k > 0; k--, left += aStep, right += width) {
        const low = v128.load(right), high = v128.load(right, 16);
        let x = v128.load32_splat(left);
        s0 = addProduct(s0, x, low);
        s1 = addProduct(s1, x, high);
        x = v128.load32_splat(left + aRow);
        s2 = addProduct(s2, x, low);
        s3 = addProduct(s3, x, high);
        x = v128.load32_splat(left + 2 * aRow);
        s4 = addProduct(s4, x, low);
        s5 = addProduct(s5, x, high);
        x = v128.load32_splat(left + 3 * aRow);
        s6 = addProduct(s6, x, low);
        s7 = addProduct(s7, x, high);
      }
      inline.always(addEight(c + at, s0, s1));
      inline.always(addEight(c + at + width, s2, s3));
      inline.always(addEight(c + at + 2 * width, s4, s5));
      inline.always(addEight(c + at + 3 * width, s6, s7));
    }
}
