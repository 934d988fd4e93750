//! Loading files. Two threads read, validate and index in turns while this one writes, a batch to a transaction.

mod account;
mod matching;

use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Mutex, PoisonError};

use foldhash::HashSet;

pub use self::account::ImportSummary;
use self::matching::Match;
use super::counters::asks_for_numbers;
use super::lock::give_way;
use super::writer::{Put, Writer, source_number};
use super::{Error, Progress, Result, Store};
use crate::adoption::{self, Home, SerialNumbers};
use crate::authority;
use crate::exchange::dialect::{self, Dialect};
use crate::exchange::shared_level::Contribution;
use crate::exchange::{Incoming, Reading, RecordKind};
use crate::holdings::{self, Library, copies, edit, sets, summary};
use crate::locale::collation::Collation;
use crate::locale::{Problem, exchange, store as say};
use crate::record::{Record, RecordId, Tag};
use crate::search::{Provenance, Segment, SegmentBuilder, Stamp};

const EXAMPLES: usize = 5;
const PREPARERS: usize = 2;
/// A batch ends at either limit. They bound both memory and how long others wait for the lock.
const BATCH_RECORDS: usize = 4500;
const BATCH_BYTES: usize = 4_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum OnMatch {
    Skip,
    Replace,
    Add,
}

#[derive(Clone, Debug, Default)]
pub struct ImportOptions {
    /// What the import is called in the list of changes that can be undone.
    pub label: String,
    pub on_match: Option<OnMatch>,
    /// For other systems' prices that name no currency.
    pub currency: Option<&'static str>,
    pub adopt: bool,
}

pub enum ImportEvent<'a> {
    Rejected(&'a Incoming, Problem),
    Noted(&'a Incoming, &'a str),
}

/// A record in COMARC and in its stored form.
struct Candidate {
    record: Record,
    /// A hash of the record as it came, if its ID or numbers are going to be chosen here.
    origin: Option<i64>,
    keeps_id: bool,
    dialect: Dialect,
    source_number: Option<String>,
    /// A MARC 21 record or an adopted one as it came, for the history.
    original: Option<Record>,
    left_out: Vec<Tag>,
    copies_left_out: usize,
    remarks: Vec<String>,
    errors: usize,
    warnings: usize,
    /// Its place in the batch's segment. A record whose numbers are still to be drawn has none.
    document: Option<usize>,
}

struct Prepared {
    items: Vec<(Incoming, Result<Candidate, Problem>)>,
    segment: Segment,
}

/// Other records may link to an ID, so one that cannot be kept is never replaced in silence.
fn check_id(record: &Record, incoming: &mut Incoming) -> Result<(), Problem> {
    if let Some(id) = record.value(b"000", 'x').map(str::trim)
        && record.id().is_none()
    {
        if id.bytes().all(|byte| byte.is_ascii_digit()) && !id.trim_start_matches('0').is_empty() {
            return Err(say::id_too_large(id, u32::MAX).into());
        }
        incoming.notes.push(say::id_replaced(id));
    }
    Ok(())
}

/// What is the same for all of an import's batches.
struct Setting<'a> {
    library: Library,
    stamp: Stamp,
    options: &'a ImportOptions,
    serial_numbers: SerialNumbers,
}

/// Does for one batch all the work that needs no database.
struct Preparer<'a> {
    library: &'a Library,
    setting: &'a Setting<'a>,
    provenance: Provenance,
    builder: &'a mut SegmentBuilder,
    collation: Collation,
}

impl Preparer<'_> {
    fn candidate(&mut self, record: Record, incoming: &mut Incoming) -> Result<Candidate, Problem> {
        // A record sent to a union catalogue bears another library's ID, which would match an unrelated record here.
        if Contribution::is_in(&record) {
            return Err(exchange::union_file().into());
        }
        check_id(&record, incoming)?;
        let dialect = Dialect::of(&record);
        let ImportOptions { currency, adopt, .. } = *self.setting.options;
        let is_authority = RecordKind::of(&record) == RecordKind::Authority;
        let adopt = adopt && !is_authority;
        let original = if adopt || dialect == Dialect::Marc21 { Some(record.clone()) } else { None };
        let dialect::Mapped { mut record, mut left_out, mut copies_left_out, mut remarks, .. } =
            dialect::to_comarc_with_prices(record, currency);
        if record.make_storable() {
            incoming.notes.push(say::controls_removed().into());
        }
        if is_authority && authority::heading(&record).is_none() {
            return Err(crate::locale::authority::unsupported_kind().into());
        }
        if is_authority && dialect != Dialect::Comarc {
            self.library.fill_defaults(&mut record);
        }
        let source_number = source_number(&record).map(str::to_owned);
        let mut origin = None;
        if let (true, Some(original)) = (adopt, &original) {
            copies_left_out += copies(&record).count();
            (left_out, remarks) = Default::default();
            // It differs from that of a plain import, which an adopted record may then replace.
            origin = Some(!matching::origin(&record, self.library));
            let serial_numbers = &self.setting.serial_numbers;
            let home = Home { library: self.library, look_up: &|_, _| Ok(Vec::new()), serial_numbers };
            record = adoption::adopt(original, home)?.record;
        }
        let draws_numbers = asks_for_numbers(&record);
        if origin.is_none() && (draws_numbers || record.id().is_none()) {
            origin = Some(matching::origin(&record, self.library));
        }
        let findings = holdings::validate(&record, self.library);
        let errors = findings.iter().filter(|finding| finding.is_error()).count();
        let warnings = findings.len() - errors;
        let document = if draws_numbers || is_authority { None } else { Some(self.complete_and_index(&mut record)) };
        Ok(Candidate {
            record,
            origin,
            keeps_id: true,
            dialect,
            source_number,
            original,
            left_out,
            copies_left_out,
            remarks,
            errors,
            warnings,
            document,
        })
    }

    /// Returns the record's place in the segment.
    fn complete_and_index(&mut self, record: &mut Record) -> usize {
        sets::name_leads(record);
        summary::refresh(record, None, self.library, self.provenance.changed.day);
        self.builder.add(None, record, &self.provenance, &self.collation);
        self.builder.documents.0.len() - 1
    }
}

fn prepare(readings: Vec<Reading>, setting: &Setting<'_>, builder: &mut SegmentBuilder) -> Prepared {
    let Setting { library, stamp, .. } = setting;
    let provenance = Provenance { created: stamp.clone(), changed: stamp.clone(), from_union: false };
    let mut preparer = Preparer { library, setting, provenance, builder, collation: library.collation() };
    let mut items = Vec::with_capacity(readings.len());
    for (mut incoming, record) in readings {
        let candidate = record.and_then(|record| preparer.candidate(record, &mut incoming));
        items.push((incoming, candidate));
    }
    Prepared { items, segment: preparer.builder.finish() }
}

/// What the preparing threads take turns at.
struct Shared<Source> {
    source: Source,
    /// Where each batch will arrive. These are queued while the source is locked, or batches could be stored in
    /// another order than that of the file.
    queue: SyncSender<Receiver<Prepared>>,
}

fn read_batch(source: &mut impl Iterator<Item = Reading>) -> Vec<Reading> {
    let mut readings = Vec::new();
    let mut bytes = 0;
    while readings.len() < BATCH_RECORDS && bytes < BATCH_BYTES {
        let Some((incoming, record)) = source.next() else { break };
        bytes += incoming.raw.len();
        readings.push((incoming, record));
    }
    readings
}

fn prepare_batches(shared: &Mutex<Shared<impl Iterator<Item = Reading>>>, setting: &Setting<'_>) {
    let mut builder = SegmentBuilder::default();
    loop {
        let (sender, receiver) = sync_channel(0);
        let mut turn = shared.lock().unwrap_or_else(PoisonError::into_inner);
        let readings = read_batch(&mut turn.source);
        if readings.is_empty() || turn.queue.send(receiver).is_err() {
            return;
        }
        drop(turn);
        if sender.send(prepare(readings, setting, &mut builder)).is_err() {
            return;
        }
    }
}

struct Run<'a> {
    options: &'a ImportOptions,
    summary: ImportSummary,
    /// Records that one of the file's records has already matched.
    claimed: HashSet<RecordId>,
}

impl Store {
    /// Each batch is committed whole, so an import that is interrupted can be run again to complete it.
    pub fn import(
        &self,
        source: impl Iterator<Item = Reading> + Send,
        options: &ImportOptions,
        progress: &Progress,
        observe: &mut dyn FnMut(ImportEvent<'_>) -> Result<()>,
    ) -> Result<ImportSummary> {
        let serial_numbers = if options.adopt { SerialNumbers::in_use(&self.look_up())? } else { Default::default() };
        let setting = &Setting { library: self.library()?, stamp: self.stamp(), options, serial_numbers };
        let mut run = Run { options, summary: ImportSummary::default(), claimed: HashSet::default() };
        self.connection.execute_batch("PRAGMA cache_size = -16000")?;
        let (queue, batches) = sync_channel(PREPARERS);
        let shared = std::sync::Arc::new(Mutex::new(Shared { source: source.fuse(), queue }));
        let mut committed = 0;
        let ending = std::thread::scope(|scope| {
            for shared in std::iter::repeat_n(shared, PREPARERS) {
                scope.spawn(move || prepare_batches(&shared, setting));
            }
            for prepared in batches.into_iter().map_while(|batch| batch.recv().ok()) {
                progress.advance(prepared.items.len())?;
                // What was prepared under other settings, or before midnight, must be worked out again.
                self.write(|writer| {
                    let still_valid = writer.library == setting.library && writer.stamp == setting.stamp;
                    run.store_batch(writer, prepared, still_valid, observe)
                })?;
                committed = run.summary.stored();
                give_way();
            }
            Result::<()>::Ok(())
        });
        match ending {
            Err(Error::Cancelled | Error::GaveUpWaiting) if committed > 0 => {
                return Err(Error::ImportStopped(committed));
            }
            other => other?,
        }
        self.connection.execute_batch("PRAGMA cache_size = -4000")?;
        if run.summary.authorities > 0 {
            let stopped =
                |error| if matches!(error, Error::Cancelled) { Error::ImportStopped(committed) } else { error };
            run.summary.followers = self.follow_authorities(progress).map_err(stopped)?;
        }
        Ok(run.summary)
    }
}

/// The inventory numbers of the copies that only the earlier version has.
fn copies_lacking(earlier: &Record, later: &Record) -> Vec<String> {
    let kept: HashSet<_> = super::numbers::copy_ids(later).collect();
    let gone = copies(earlier).filter(|copy| copy.id().is_none_or(|id| !kept.contains(&id)));
    gone.map(|copy| copy.inventory().unwrap_or("-").to_owned()).collect()
}

impl Run<'_> {
    fn store_batch(
        &mut self,
        writer: &mut Writer<'_>,
        Prepared { items, mut segment }: Prepared,
        still_valid: bool,
        observe: &mut dyn FnMut(ImportEvent<'_>) -> Result<()>,
    ) -> Result<()> {
        let batch = writer.join_batch(self.summary.batch, &self.options.label)?;
        let records = || items.iter().filter_map(|(_, found)| Some(&found.as_ref().ok()?.record));
        let mut wanted: HashSet<RecordId> = records().filter_map(Record::id).collect();
        if records().any(Record::is_authority) {
            wanted.extend(records().flat_map(authority::numbers_in));
        }
        for (incoming, candidate) in items {
            incoming.notes.iter().try_for_each(|note| observe(ImportEvent::Noted(&incoming, note)))?;
            let stored = candidate.map_err(Error::Refused).and_then(|mut candidate| {
                if !still_valid {
                    candidate.document = None;
                }
                self.store_record(writer, candidate, &wanted, &mut segment)
            });
            match stored {
                Ok(None) => {}
                Ok(Some(note)) => observe(ImportEvent::Noted(&incoming, &note))?,
                Err(refusal @ (Error::Refused(_) | Error::Invalid(_))) => {
                    self.summary.rejected += 1;
                    observe(ImportEvent::Rejected(&incoming, refusal.to_string().into()))?;
                }
                Err(failure) => return Err(failure),
            }
        }
        if self.summary.stored() == 0 {
            return writer.store.run("DELETE FROM batches WHERE id = ?", [batch]).map(drop);
        }
        self.summary.batch = Some(batch);
        writer.store.look_past_used_numbers()?;
        writer.store.insert_segment(&segment)
    }

    /// Returns what the user must be told about the record, if anything.
    fn store_record(
        &mut self,
        writer: &mut Writer<'_>,
        mut candidate: Candidate,
        wanted: &HashSet<RecordId>,
        segment: &mut Segment,
    ) -> Result<Option<String>> {
        if !self.summary.dialects.contains(&candidate.dialect) {
            self.summary.dialects.push(candidate.dialect);
        }
        let governors = writer.governors(&candidate.record)?;
        if !governors.is_followed_by(&candidate.record) {
            governors.apply(&mut candidate.record);
            candidate.document = None;
            candidate.errors = holdings::validate(&candidate.record, &writer.library)
                .iter()
                .filter(|finding| finding.is_error())
                .count();
        }
        let found = self.find_match(writer, &mut candidate)?;
        let previous = match (found, self.options.on_match) {
            (None, _) | (_, Some(OnMatch::Add)) => None,
            (Some(Match::Identical), _) | (_, Some(OnMatch::Skip)) => {
                self.summary.skipped += 1;
                return Ok(None);
            }
            (Some(Match::Different(stored)), Some(OnMatch::Replace)) => Some(*stored),
            (Some(Match::Different(stored)), None) if stored.deleted => {
                return Err(say::matches_deleted(stored.id.label()).into());
            }
            (Some(Match::Different(stored)), None) => return Err(say::differs(stored.id.label()).into()),
        };
        let Candidate { mut record, mut origin, mut document, .. } = candidate;
        if let Some(previous) = previous.as_ref().filter(|previous| previous.id.is_authority()) {
            writer.store.refuse_another_name(previous, &record)?;
        }
        if let (true, Some(previous)) = (self.options.adopt, &previous) {
            // An adopted record brings no copies, and must not take away the library's own.
            record = edit::with_holdings_of(record, &previous.record);
        }
        let id = match (&previous, record.id()) {
            (Some(previous), _) => previous.id,
            (None, Some(id)) if candidate.keeps_id => id,
            (None, _) => {
                // A record that is going to be refused must not use up an ID.
                let clashes = writer.store.number_clashes(&record, &[])?;
                if !clashes.is_empty() {
                    return Err(Error::Invalid(clashes));
                }
                writer.new_id_in(record.catalogue(), |id| wanted.contains(&id))?
            }
        };
        if id.is_authority() && record.id().is_some_and(|own| own != id) {
            // The file's numbers mean other records here. Related headings are still found by their words.
            record.fields.iter_mut().filter(|field| field.tag().fits("5XX")).for_each(|field| field.set('3', ""));
        }
        if previous.is_some() {
            // The prepared segment only adds to the index, so the replaced record's terms would stay in it.
            document = None;
        }
        if origin.is_some() && record.id() == Some(id) && !asks_for_numbers(&record) {
            // Nothing is chosen here, so a later import recognises the record by its ID alone.
            origin = None;
        }
        let put =
            Put { previous: previous.as_ref(), origin, imported: true, prepared: document.is_some(), ..Put::default() };
        let stored = writer.put(id, record, put)?;
        if let Some(document) = document {
            segment.documents.0[document] = Some(id);
        }
        if let Some(original) = candidate.original {
            writer.keep_original(id, &original)?;
        }
        let removed = previous.as_ref().map(|old| copies_lacking(&old.record, &stored.record)).unwrap_or_default();
        let summary = &mut self.summary;
        if previous.is_some() {
            summary.replaced += 1;
        } else {
            summary.added += 1;
        }
        if summary.examples.len() < EXAMPLES {
            summary.examples.push(stored.record.clone());
        }
        summary.adopted += usize::from(self.options.adopt && !id.is_authority());
        summary.authorities += usize::from(id.is_authority());
        summary.copies += copies(&stored.record).count();
        summary.value.add(copies(&stored.record).flat_map(|copy| copy.amounts()));
        summary.copies_removed += removed.len();
        summary.errors += candidate.errors;
        summary.warnings += candidate.warnings;
        summary.copies_left_out += candidate.copies_left_out;
        candidate.left_out.into_iter().for_each(|tag| *summary.left_out.entry(tag).or_default() += 1);
        summary.remarks.extend(candidate.remarks);
        if removed.is_empty() { Ok(None) } else { Ok(Some(say::copies_replaced_away(id, removed.join(" ")))) }
    }
}
