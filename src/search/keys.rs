//! Many short keys, end to end in one buffer.

use std::ops::Range;

#[derive(Default)]
pub struct Keys {
    bytes: Vec<u8>,
    spans: Vec<Range<u32>>,
}

impl Keys {
    /// Each is empty until it is set.
    pub fn unset(count: usize) -> Self {
        Self { bytes: Vec::new(), spans: vec![0..0; count] }
    }

    pub fn get(&self, number: u32) -> &[u8] {
        let Range { start, end } = self.spans[number as usize];
        &self.bytes[start as usize..end as usize]
    }

    pub fn clear(&mut self) {
        self.bytes.clear();
        self.spans.clear();
    }

    /// Returns the key's number.
    pub fn push(&mut self, key: &[u8]) -> u32 {
        self.spans.push(0..0);
        let number = self.spans.len() as u32 - 1;
        self.set(number, &[key]);
        number
    }

    pub fn set(&mut self, number: u32, parts: &[&[u8]]) {
        let start = self.bytes.len() as u32;
        parts.iter().for_each(|part| self.bytes.extend_from_slice(part));
        self.spans[number as usize] = start..self.bytes.len() as u32;
    }

    /// The keys' numbers. Equal keys come in the order of their numbers.
    pub fn in_order(&self) -> Vec<u32> {
        // Comparing the first twelve bytes as a number settles nearly every pair without leaving the array.
        let packed = |number: u32| {
            let key = self.get(number);
            let mut bytes = [0; 16];
            bytes[..key.len().min(12)].copy_from_slice(&key[..key.len().min(12)]);
            u128::from_be_bytes(bytes) | u128::from(number)
        };
        let mut order: Vec<u128> = (0..self.spans.len() as u32).map(packed).collect();
        order.sort_unstable();
        for tied in order.chunk_by_mut(|left, right| left >> 32 == right >> 32) {
            tied.sort_unstable_by_key(|&entry| (self.get(entry as u32), entry as u32));
        }
        order.into_iter().map(|entry| entry as u32).collect()
    }
}
