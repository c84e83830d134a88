// Four complex transforms at once, one in each lane. Element i is 32 bytes: four real parts, then four imaginary.
// `twiddles` holds the cosine and sine of −2πk/size, as two f32 for each k below size/2.

/** Takes the elements in order, and leaves them in bit-reversed order. */
export function forward(size: i32, data: usize, twiddles: usize): void {
  const end = data + <usize>size * 32;
  for (let half = <usize>size * 16, step: usize = 8; half >= 32; half >>= 1, step <<= 1)
    for (let offset: usize = 0, twiddle = twiddles; offset < half; offset += 32, twiddle += step) {
      const cosine = v128.load32_splat(twiddle),
        sine = v128.load32_splat(twiddle, 4);
      for (let a = data + offset; a < end; a += 2 * half) {
        const aReal = v128.load(a),
          aImaginary = v128.load(a, 16),
          bReal = v128.load(a + half),
          bImaginary = v128.load(a + half, 16);
        const real = f32x4.sub(aReal, bReal),
          imaginary = f32x4.sub(aImaginary, bImaginary);
        v128.store(a, f32x4.add(aReal, bReal));
        v128.store(a, f32x4.add(aImaginary, bImaginary), 16);
        v128.store(a + half, f32x4.sub(f32x4.mul(real, cosine), f32x4.mul(imaginary, sine)));
        v128.store(a + half, f32x4.add(f32x4.mul(real, sine), f32x4.mul(imaginary, cosine)), 16);
      }
    }
}

/** Undoes `forward`, but for a factor of `size`. */
export function backward(size: i32, data: usize, twiddles: usize): void {
  const end = data + <usize>size * 32;
  for (let half: usize = 32, step = <usize>size * 4; step >= 8; half <<= 1, step >>= 1)
    for (let offset: usize = 0, twiddle = twiddles; offset < half; offset += 32, twiddle += step) {
      const cosine = v128.load32_splat(twiddle),
        sine = v128.load32_splat(twiddle, 4);
      for (let a = data + offset; a < end; a += 2 * half) {
        const bReal = v128.load(a + half),
          bImaginary = v128.load(a + half, 16);
        const real = f32x4.add(f32x4.mul(bReal, cosine), f32x4.mul(bImaginary, sine)),
          imaginary = f32x4.sub(f32x4.mul(bImaginary, cosine), f32x4.mul(bReal, sine));
        const aReal = v128.load(a),
          aImaginary = v128.load(a, 16);
        v128.store(a, f32x4.add(aReal, real));
        v128.store(a, f32x4.add(aImaginary, imaginary), 16);
        v128.store(a + half, f32x4.sub(aReal, real));
        v128.store(a + half, f32x4.sub(aImaginary, imaginary), 16);
      }
    }
}
