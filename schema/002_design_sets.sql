-- Format 2: a lot's pour and its design set, the location of a design value, remembered choices of columns, files
-- that are kept in pieces, and the work of two parties: spot checks, requests, certificates and evidence.
--
-- No row changes. A new column goes last and is null in the old rows, so every hash stays as it was.

ALTER TABLE lots ADD COLUMN cast_at TEXT;
ALTER TABLE lots ADD COLUMN design_set TEXT;
CREATE INDEX lots_by_design_set ON lots (design_set) WHERE design_set IS NOT NULL;

ALTER TABLE measurements ADD COLUMN party TEXT; -- 'supervisor' for a spot check; blank for the contractor's
ALTER TABLE specimens ADD COLUMN party TEXT;
ALTER TABLE specimens ADD COLUMN witness TEXT;
ALTER TABLE specimens ADD COLUMN due_on TEXT;
ALTER TABLE nonconformance_steps ADD COLUMN spot_points INTEGER; -- as `points`, of the supervisor's; blank for none

ALTER TABLE attachments ADD COLUMN kind TEXT;
ALTER TABLE attachments ADD COLUMN stage TEXT;
ALTER TABLE attachments ADD COLUMN reading INTEGER; -- the record of a measurement or a specimen

-- Each is blank while it is off.
ALTER TABLE project ADD COLUMN spot_key_pct INTEGER;
ALTER TABLE project ADD COLUMN spot_materials_pct INTEGER;
ALTER TABLE project ADD COLUMN hidden_work_photos TEXT;
CREATE VIEW current_project AS
  SELECT * FROM project WHERE record NOT IN (SELECT old_record FROM supersessions);

-- A design row may name a set, which is not in `subjects`. SQLite drops a foreign key only with its table.
CREATE TABLE design_values_of_format_1 AS SELECT * FROM design_values;
DROP TABLE design_values;
CREATE TABLE design_values (
  record INTEGER PRIMARY KEY,
  entry INTEGER NOT NULL REFERENCES journal,
  source INTEGER REFERENCES sources,
  source_row INTEGER,
  lot TEXT NOT NULL, -- a lot, a delivery or a design set; '*' for the whole project
  item TEXT NOT NULL,
  value TEXT,
  lower TEXT,
  upper TEXT,
  level TEXT,
  per TEXT,
  inspector TEXT,
  instrument TEXT,
  note TEXT,
  subject TEXT AS (nullif(lot, '*')),
  location TEXT -- blank for the item's general value
) STRICT;
INSERT INTO design_values
    (record, entry, source, source_row, lot, item, value, lower, upper, level, per, inspector, instrument, note)
  SELECT record, entry, source, source_row, lot, item, value, lower, upper, level, per, inspector, instrument, note
  FROM design_values_of_format_1;
DROP TABLE design_values_of_format_1;
CREATE INDEX design_values_by_lot ON design_values (lot, item);
CREATE TRIGGER design_values_no_update BEFORE UPDATE ON design_values
  BEGIN SELECT RAISE(ABORT, 'append only'); END;
CREATE TRIGGER design_values_no_delete BEFORE DELETE ON design_values
  BEGIN SELECT RAISE(ABORT, 'append only'); END;

-- Each reading with the design value that applies to it: its own, else the ledger's. Of the rows that are general or
-- whose location the reading's names, one gives way to another that is as exact and of as near a layer: the lot's, its
-- set's, the project's. The design is null unless those that are left agree.
DROP VIEW current_readings;
CREATE VIEW current_readings AS
  SELECT m.record, m.entry, m.lot, m.batch, m.delivery, m.item, m.location, m.at, m.value, m.deviation,
    coalesce(m.design, (
      WITH named AS (
        SELECT d.record, d.value, lower(coalesce(d.location, '')) AS place,
          CASE d.lot WHEN '*' THEN 0 WHEN coalesce(m.lot, m.delivery) THEN 2 ELSE 1 END AS layer
        FROM current_design_values AS d
        WHERE d.lot IN ('*', m.lot, m.delivery, (SELECT design_set FROM current_lots AS l WHERE l.lot = m.lot))
          AND d.item = m.item AND d.value IS NOT NULL
          AND (d.location IS NULL OR lower(' ' || m.location || ' ') GLOB
            CASE WHEN d.location GLOB '[0-9]*' THEN '*[^0-9]'
              WHEN d.location GLOB '[A-Za-z]*' THEN '*[^a-z]' ELSE '*' END
            || lower(d.location) ||
            CASE WHEN d.location GLOB '*[0-9]' THEN '[^0-9]*'
              WHEN d.location GLOB '*[A-Za-z]' THEN '[^a-z]*' ELSE '*' END))
      SELECT CASE count(DISTINCT CAST(one.value AS REAL)) WHEN 1 THEN min(one.value) END FROM named AS one
      WHERE NOT EXISTS (SELECT 1 FROM named AS other
        WHERE other.record <> one.record AND other.layer >= one.layer AND instr(other.place, one.place)))) AS design,
    m.out_of, m.inspector, m.instrument, m.note, j.recorded_at, j.recorded_by,
    coalesce(m.party, 'contractor') AS party
  FROM current_measurements AS m JOIN journal AS j USING (entry);

-- Format 1's list, with a girder's bars and the cover of its strand.
DROP VIEW tolerance_measurements;
CREATE VIEW tolerance_measurements AS
  SELECT * FROM current_readings
  WHERE lot IS NOT NULL AND coalesce(value, '') NOT IN ('yes', 'no')
    AND (item IN ('stud.height', 'stud.angle', 'stud.spacing', 'stud.seam_offset', 'rebar.lap', 'rebar.height',
        'rebar.spacing', 'form.cover', 'tendon.position', 'tendon.debonded_length', 'tendon.cover')
      OR substr(item, 1, instr(item, '.') - 1)
        IN ('plate', 'layer', 'surfacing', 'geometry', 'duct', 'erection', 'joint', 'bridge', 'bar'));

-- What a user has said that a column of a file is, for later files with the same headings.
CREATE TABLE column_choices (
  record INTEGER PRIMARY KEY,
  entry INTEGER NOT NULL REFERENCES journal,
  column_key TEXT NOT NULL, -- the start of the hash of all the table's headings, a colon, and the column's letter
  heading TEXT NOT NULL,
  ledger TEXT NOT NULL,
  read_as TEXT NOT NULL -- a column of that ledger, with `_f` for `_c` if the file is in °F; or 'ignore'
) STRICT;
CREATE VIEW current_column_choices AS
  SELECT * FROM column_choices WHERE record NOT IN (SELECT old_record FROM supersessions);
CREATE TRIGGER column_choices_no_update BEFORE UPDATE ON column_choices
  BEGIN SELECT RAISE(ABORT, 'append only'); END;
CREATE TRIGGER column_choices_no_delete BEFORE DELETE ON column_choices
  BEGIN SELECT RAISE(ABORT, 'append only'); END;

-- A ledger that is imported day after day is kept as pieces, most of which the record has already. Each piece is in
-- `file_parts` under its own hash.
CREATE TABLE file_pieces (
  record INTEGER PRIMARY KEY,
  entry INTEGER NOT NULL REFERENCES journal,
  sha256 TEXT NOT NULL, -- of the whole file
  part INTEGER NOT NULL,
  piece_sha256 TEXT NOT NULL,
  UNIQUE (sha256, part)
) STRICT;
CREATE TRIGGER file_pieces_no_update BEFORE UPDATE ON file_pieces
  BEGIN SELECT RAISE(ABORT, 'append only'); END;
CREATE TRIGGER file_pieces_no_delete BEFORE DELETE ON file_pieces
  BEGIN SELECT RAISE(ABORT, 'append only'); END;

-- Every verdict asks for the journal's latest time.
CREATE INDEX journal_by_time ON journal (recorded_at);

-- A dry mix is weighed against the lots that name no other.
CREATE INDEX links_by_lot ON links (lot, subject);

-- The contractor's request for the inspection of a stage. A return answers it, or else the stage's next release.
CREATE TABLE requests (
  record INTEGER PRIMARY KEY,
  entry INTEGER NOT NULL REFERENCES journal,
  number INTEGER NOT NULL UNIQUE,
  lot TEXT NOT NULL REFERENCES subjects (subject),
  stage TEXT NOT NULL,
  at TEXT NOT NULL
) STRICT;
CREATE INDEX requests_by_lot ON requests (lot);
CREATE TRIGGER requests_no_update BEFORE UPDATE ON requests
  BEGIN SELECT RAISE(ABORT, 'append only'); END;
CREATE TRIGGER requests_no_delete BEFORE DELETE ON requests
  BEGIN SELECT RAISE(ABORT, 'append only'); END;

-- The reason is its entry's.
CREATE TABLE request_returns (
  record INTEGER PRIMARY KEY,
  entry INTEGER NOT NULL REFERENCES journal,
  number INTEGER NOT NULL UNIQUE REFERENCES requests (number),
  at TEXT NOT NULL
) STRICT;
CREATE TRIGGER request_returns_no_update BEFORE UPDATE ON request_returns
  BEGIN SELECT RAISE(ABORT, 'append only'); END;
CREATE TRIGGER request_returns_no_delete BEFORE DELETE ON request_returns
  BEGIN SELECT RAISE(ABORT, 'append only'); END;

CREATE VIEW current_requests AS
  SELECT q.*, b.at AS returned_at, (SELECT reason FROM journal AS j WHERE j.entry = b.entry) AS return_reason,
    (SELECT at FROM current_releases AS r
      WHERE b.record IS NULL AND r.lot = q.lot AND r.stage = q.stage AND r.record > q.record) AS released_at
  FROM requests AS q LEFT JOIN request_returns AS b USING (number)
  WHERE q.record NOT IN (SELECT old_record FROM supersessions);

-- An interim hand-over certificate, as it was issued. It stands for as long as its acceptance does.
CREATE TABLE certificates (
  record INTEGER PRIMARY KEY,
  entry INTEGER NOT NULL REFERENCES journal,
  number INTEGER NOT NULL UNIQUE,
  lot TEXT NOT NULL REFERENCES subjects (subject),
  acceptance INTEGER NOT NULL UNIQUE REFERENCES acceptances,
  language TEXT NOT NULL,
  sha256 TEXT NOT NULL
) STRICT;
CREATE TRIGGER certificates_no_update BEFORE UPDATE ON certificates
  BEGIN SELECT RAISE(ABORT, 'append only'); END;
CREATE TRIGGER certificates_no_delete BEFORE DELETE ON certificates
  BEGIN SELECT RAISE(ABORT, 'append only'); END;
CREATE VIEW current_certificates AS
  SELECT * FROM certificates WHERE acceptance NOT IN (SELECT old_record FROM supersessions);
