//! The generator xoshiro128**, and the draws that docs/porting.md defines with it.

const GOLDEN_RATIO: u32 = 0x9E37_79B9;

pub struct Generator {
    a: u32,
    b: u32,
    c: u32,
    d: u32,
}

impl Generator {
    pub fn new(seed: u32) -> Self {
        let [a, b, c, d] =
            [1, 2, 3, 4].map(|i| scramble(seed.wrapping_add(GOLDEN_RATIO.wrapping_mul(i))));
        Self { a, b, c, d }
    }

    pub fn word(&mut self) -> u32 {
        let result = self.b.wrapping_mul(5).rotate_left(7).wrapping_mul(9);
        let t = self.b << 9;
        self.c ^= self.a;
        self.d ^= self.b;
        self.b ^= self.c;
        self.a ^= self.d;
        self.c ^= t;
        self.d = self.d.rotate_left(11);
        result
    }

    /// One of 0, ..., n - 1. It uses a word even for n = 1.
    pub fn below(&mut self, n: usize) -> usize {
        ((u64::from(self.word()) * n as u64) >> 32) as usize
    }

    /// One of low, ..., high.
    pub fn between(&mut self, low: i64, high: i64) -> i64 {
        low + self.below((high - low + 1) as usize) as i64
    }

    pub fn choice<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.below(items.len())]
    }

    /// Removes a random item and returns it. The last item takes its place.
    pub fn take<T>(&mut self, items: &mut Vec<T>) -> T {
        items.swap_remove(self.below(items.len()))
    }

    pub fn permutation(&mut self, n: usize) -> Vec<usize> {
        let mut order: Vec<usize> = (0..n).collect();
        for i in (1..n).rev() {
            order.swap(i, self.below(i + 1));
        }
        order
    }
}

fn scramble(mut z: u32) -> u32 {
    z = (z ^ (z >> 16)).wrapping_mul(0x85EB_CA6B);
    z = (z ^ (z >> 13)).wrapping_mul(0xC2B2_AE35);
    z ^ (z >> 16)
}
