//! Gathers the terms of many records in memory and writes them out sorted, as one segment.

use std::hash::{BuildHasher, Hash, Hasher};

use foldhash::HashMap;
use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::indexes::is_word_key;
use super::segment::{self, Block, Documents, Segment, write_bytes, write_number};
use super::terms::{Occurrence, Provenance, for_each_term};
use super::{Keys, spelling, traits};
use crate::locale::Problem;
use crate::locale::collation::Collation;
use crate::record::{Record, RecordId};

/// Large enough to fill database pages well, small enough to search in microseconds.
const BLOCK_SIZE: usize = 16_000;

#[derive(Clone, Copy)]
#[repr(Rust, packed)]
struct Posting {
    term: u32,
    document: u32,
    occurrence: Occurrence,
}

/// A term with its key's hash, which spares a look at the key on most probes and on growing.
struct Slot {
    hash: u32,
    term: u32,
}

/// A key of 4 to 16 bytes, as four words that may overlap.
#[derive(PartialEq, Eq)]
struct Packed {
    words: [u32; 4],
    length: u8,
}

impl Hash for Packed {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u128(self.words.iter().fold(0, |all, &word| all << 32 | u128::from(word)));
    }
}

fn packed(key: &[u8]) -> Option<Packed> {
    let word = |start: usize| key[start..].first_chunk().map(|&bytes| u32::from_le_bytes(bytes));
    let last = key.len().checked_sub(4).filter(|&last| last <= 12)?;
    Some(Packed { words: [word(0)?, word(last.min(4))?, word(last.min(8))?, word(last)?], length: key.len() as u8 })
}

#[derive(Default)]
pub struct SegmentBuilder {
    keys: Keys,
    /// Most keys are short. Held in the table itself, each is found with one read of memory.
    short: HashMap<Packed, u32>,
    table: HashTable<Slot>,
    hasher: RandomState,
    postings: Vec<Posting>,
    pub documents: Documents,
}

impl SegmentBuilder {
    /// The ID may be filled in later, in `documents`.
    pub fn add(&mut self, id: Option<RecordId>, record: &Record, provenance: &Provenance, collation: &Collation) {
        let document = self.documents.0.len() as u32;
        self.documents.0.push(id);
        for_each_term(record, Some(provenance), |key, occurrence| {
            let term = self.term(key.as_bytes());
            self.postings.push(Posting { term, document, occurrence });
        });
        if !record.is_authority() {
            let term = self.term(&traits::title_key(record, collation));
            self.postings.push(Posting { term, document, occurrence: Occurrence::default() });
        }
    }

    /// Takes over another segment's live documents.
    pub fn absorb(&mut self, segment: &Segment) -> Result<(), Problem> {
        let mut renumber = |id: &Option<RecordId>| {
            self.documents.0.push(Some((*id)?));
            Some(self.documents.0.len() as u32 - 1)
        };
        let renumbered: Vec<Option<u32>> = segment.documents.0.iter().map(&mut renumber).collect();
        for block in &segment.blocks {
            segment::for_each_entry(&block.data, |entry| {
                let term = self.term(entry.stored);
                entry.for_each_occurrence(|old, occurrence| {
                    let document = renumbered.get(old as usize).copied().flatten();
                    self.postings.extend(document.map(|document| Posting { term, document, occurrence }));
                })?;
                Ok(true)
            })?;
        }
        Ok(())
    }

    /// Whether it holds as much as should be kept in memory.
    pub fn is_full(&self) -> bool {
        self.postings.len() > 700_000
    }

    fn term(&mut self, key: &[u8]) -> u32 {
        if let Some(packed) = packed(key) {
            return *self.short.entry(packed).or_insert_with(|| self.keys.push(key));
        }
        let hash = self.hasher.hash_one(key) as u32;
        // The table uses both the highest and the lowest bits of a hash, so neither half may be left zero.
        let spread = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let is_same = |slot: &Slot| slot.hash == hash && self.keys.get(slot.term) == key;
        if let Some(slot) = self.table.find(spread(hash), is_same) {
            return slot.term;
        }
        let term = self.keys.push(key);
        self.table.insert_unique(spread(hash), Slot { hash, term }, |slot| spread(slot.hash));
        term
    }

    /// Leaves the builder empty, with its memory kept for the next segment.
    pub fn finish(&mut self) -> Segment {
        // A counting sort into the order of the keys, which leaves each term's postings in that of their documents.
        let order = self.keys.in_order();
        let mut ends = vec![0u32; order.len()];
        self.postings.iter().for_each(|posting| ends[posting.term as usize] += 1);
        // Each count becomes the place where the term's postings start; placing them then moves it on to their end.
        let mut placed = 0;
        for &term in &order {
            let count = ends[term as usize];
            ends[term as usize] = placed;
            placed += count;
        }
        let mut sorted = vec![0u32; self.postings.len()];
        for (place, &Posting { term, .. }) in (0..).zip(&self.postings) {
            sorted[ends[term as usize] as usize] = place;
            ends[term as usize] += 1;
        }
        let mut writer = BlockWriter::default();
        let mut postings = Vec::new();
        let mut start = 0;
        for term in order {
            let end = ends[term as usize] as usize;
            postings.clear();
            postings.extend(sorted[start..end].iter().map(|&place| self.postings[place as usize]));
            writer.entry(self.keys.get(term), &postings);
            start = end;
        }
        let blocks = writer.finish();
        self.keys.clear();
        self.short.clear();
        self.table.clear();
        self.postings.clear();
        Segment { documents: std::mem::take(&mut self.documents), blocks }
    }
}

#[derive(Default)]
struct BlockWriter<'a> {
    blocks: Vec<Block>,
    last_key: &'a [u8],
    documents: Vec<u8>,
    occurrences: Vec<u8>,
}

impl<'a> BlockWriter<'a> {
    /// A term that most records have makes a huge block. The next begins just past that term, or every search for
    /// a key between the two would read it.
    fn key_past_huge_block(&self) -> Option<Vec<u8>> {
        let is_huge = self.blocks.last()?.data.len() > BLOCK_SIZE + BLOCK_SIZE / 4;
        is_huge.then(|| spelling::past_all_spellings(self.last_key))
    }

    fn finish(mut self) -> Vec<Block> {
        let closing = self.key_past_huge_block().map(|first_key| Block { first_key, data: Vec::new() });
        self.blocks.extend(closing);
        self.blocks
    }

    fn entry(&mut self, key: &'a [u8], postings: &[Posting]) {
        self.documents.clear();
        self.occurrences.clear();
        let is_word = is_word_key(key);
        let mut postings = postings.iter().peekable();
        let mut previous = None;
        while let Some(&Posting { document, occurrence, .. }) = postings.next() {
            if previous != Some(document) {
                write_number(&mut self.documents, document - previous.unwrap_or(0));
                previous = Some(document);
            }
            let more = postings.peek().is_some_and(|next| { next.document } == document);
            let flags = u32::from(occurrence.is_for_staff()) << 1 | u32::from(more);
            write_number(&mut self.occurrences, u32::from(occurrence.field) << 2 | flags);
            if is_word {
                let is_in_first_subfield = occurrence.subfield == 0;
                write_number(
                    &mut self.occurrences,
                    u32::from(occurrence.position) << 1 | u32::from(is_in_first_subfield),
                );
                if !is_in_first_subfield {
                    self.occurrences.push(occurrence.subfield);
                }
                write_number(&mut self.occurrences, occurrence.suffixes & !Occurrence::FOR_STAFF);
            }
        }
        if previous.is_none() {
            return;
        }
        let size = key.len() + self.documents.len() + self.occurrences.len();
        let is_full = |block: &Block| block.data.len() + size > BLOCK_SIZE;
        // All spellings of a term go into one block, which is found by their folded key.
        let folded = |key| spelling::split(key).0;
        if self.blocks.last().is_none_or(|block| is_full(block) && folded(key) != folded(self.last_key)) {
            let own_key = folded(key).to_vec();
            let first_key = self.key_past_huge_block().filter(|past| *past < own_key).unwrap_or(own_key);
            self.blocks.push(Block { first_key, data: Vec::with_capacity(size.max(BLOCK_SIZE) + 16) });
            self.last_key = &[];
        }
        let Some(Block { data, .. }) = self.blocks.last_mut() else { return };
        let shared = key.iter().zip(self.last_key).take_while(|(left, right)| left == right).count();
        write_number(data, shared as u32);
        [&key[shared..], &self.documents, &self.occurrences].into_iter().for_each(|bytes| write_bytes(data, bytes));
        self.last_key = key;
    }
}
