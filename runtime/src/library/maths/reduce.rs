//! Taking whole right angles off an angle, however large it is.
//!
//! The angle is a 53-bit integer times a power of two, and we want it times 2/π, modulo four. The early
//! bits of 2/π only add multiples of four and the late ones too little to matter, so 256 bits will do.

use core::f64::consts::{FRAC_PI_2, FRAC_PI_4};

use super::pair::Pair;

pub const RIGHT_ANGLE: Pair = Pair(FRAC_PI_2, 6.123233995736766e-17);

/// 2/π in binary: one word before the point, and enough after it for the largest float.
#[rustfmt::skip]
const TWO_OVER_PI: [u64; 21] = [
    0x0000_0000_0000_0000, 0xa2f9_836e_4e44_1529, 0xfc27_57d1_f534_ddc0, 0xdb62_9599_3c43_9041,
    0xfe51_63ab_debb_c561, 0xb724_6e3a_424d_d2e0, 0x0649_2eea_09d1_921c, 0xfe1d_eb1c_b129_a73e,
    0xe882_35f5_2ebb_4484, 0xe99c_7026_b45f_7e41, 0x3991_d639_8353_39f4, 0x9c84_5f8b_bdf9_283b,
    0x1ff8_97ff_de05_980f, 0xef2f_118b_5a0a_6d1f, 0x6d36_7ecf_27cb_09b7, 0x4f46_3f66_9e5f_ea2d,
    0x7527_bac7_ebe5_f17b, 0x3d07_39f7_8a52_92ea, 0x6bfb_5fb1_1f8d_5d08, 0x5603_3046_fc7b_6bab,
    0xf0cf_bc20_9af4_361d,
];

/// For a finite angle that is not negative: the nearest number of right angles, modulo four, and the rest.
pub fn reduce(angle: f64) -> (u64, Pair) {
    if angle <= FRAC_PI_4 {
        return (0, Pair::of(angle));
    }
    let digits = angle.to_bits() & ((1 << 52) - 1) | 1 << 52;
    let exponent = (angle.to_bits() >> 52) as i64 - 1075;
    // Skipping this many bits leaves the product with two before its point.
    let skipped = (64 + exponent - 2) as usize;
    let (mut product, mut carry) = ([0; 4], 0);
    for (index, word) in product.iter_mut().enumerate().rev() {
        let at = skipped / 64 + index;
        let bits = (u128::from(TWO_OVER_PI[at]) << 64 | u128::from(TWO_OVER_PI[at + 1]))
            << (skipped % 64)
            >> 64;
        let sum = bits * u128::from(digits) + carry;
        (*word, carry) = (sum as u64, sum >> 64);
    }

    // Read as signed, the fraction is what lies beyond the nearest whole number. A float holds 32 bits exactly.
    let mut weight = 1.0 / f64::from(1 << 30);
    let mut fraction = Pair::of(((product[0] << 2) as i64 >> 34) as f64 * weight);
    for piece in [product[0], product[1] >> 32, product[1], product[2] >> 32, product[2]] {
        weight /= (1u64 << 32) as f64;
        fraction = fraction + Pair::of(f64::from(piece as u32) * weight);
    }
    (product[0].wrapping_add(1 << 61) >> 62, fraction * RIGHT_ANGLE)
}
