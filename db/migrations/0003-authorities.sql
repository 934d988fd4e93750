-- Authority records are rows of `records` too. Their ID there is their own number plus 4,294,967,296.

-- The records whose headings an authority record governs. It follows their $3, and `rebuild` makes it again.
-- The role is 0 for a name in 7XX, 1 for a subject, and 2 for a related heading in another authority record.
CREATE TABLE authority_links (
    authority INTEGER NOT NULL,
    record INTEGER NOT NULL,
    role INTEGER NOT NULL,
    PRIMARY KEY (authority, role, record)
) STRICT, WITHOUT ROWID;
-- A saved record's links are compared with those that it had.
CREATE INDEX authority_links_by_record ON authority_links (record);

-- Authority records whose linked records have yet to follow a change, and the batch to which that will count.
-- Any program can go on where another was stopped. The change is on the scale of records.change.
CREATE TABLE authorities_unfollowed (authority INTEGER PRIMARY KEY, batch INTEGER, change INTEGER NOT NULL) STRICT;

-- What building the authority file found likely but not certain. `other` is a second authority record, or a
-- bibliographic record that has the authority's number under another name. A settled pair is not asked about again.
CREATE TABLE authority_doubts (
    authority INTEGER NOT NULL,
    other INTEGER NOT NULL,
    reason TEXT NOT NULL,
    settled INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (authority, other)
) STRICT, WITHOUT ROWID;
-- A merge passes a record's doubts on, whichever side it is.
CREATE INDEX authority_doubts_by_other ON authority_doubts (other);

-- Records that were merged into another, for as long as the batch is not undone.
CREATE TABLE merges (batch INTEGER NOT NULL, kept INTEGER NOT NULL, dropped INTEGER NOT NULL) STRICT;

-- Pairs that look like duplicates, and that someone has said are not. `one` is the lower ID.
CREATE TABLE distinct_records (one INTEGER NOT NULL, other INTEGER NOT NULL, PRIMARY KEY (one, other)) STRICT, WITHOUT ROWID;

-- What has changed lately is asked by an undo, by a union export and by the list of problems.
CREATE INDEX records_by_change ON records (change);
CREATE INDEX revisions_by_batch ON revisions (batch) WHERE batch IS NOT NULL;
-- All that the batch wrote has a later change than this.
ALTER TABLE batches ADD COLUMN after_change INTEGER NOT NULL DEFAULT -1;
-- Whether an undo takes the batch's changes out of a record whose other fields have been edited since.
ALTER TABLE batches ADD COLUMN is_undone_by_field INTEGER NOT NULL DEFAULT 0;

-- A loan to another library is shown as an interlibrary loan.
ALTER TABLE members ADD COLUMN is_library INTEGER NOT NULL DEFAULT 0;

-- What a copy's labels say, if it has any, and what they should say. It waits for new ones while the two differ.
-- The row stays after printing, so that an undo can tell whether the labels are still right.
CREATE TABLE labels (copy INTEGER PRIMARY KEY, printed TEXT, wanted TEXT NOT NULL) STRICT;
CREATE INDEX labels_waiting ON labels (copy) WHERE printed IS NOT wanted;
