-- apsp2_results, apsp2_stages, apsp2_progress, apsp2_refresh and apsp2_drop
SET search_path = fixture, public;

SELECT result, edges, method, storage, guarantee, vertex_count, edge_count
FROM apsp2_results WHERE result IN (SELECT result FROM results) ORDER BY method, storage;

SELECT bool_and(size_bytes = (SELECT sum(pg_total_relation_size(oid)) FROM pg_class
                              WHERE relkind = 'r' AND starts_with(relname, result::text))) AS counts_all
FROM apsp2_results WHERE result::text IN ('exact_packed', 'paper_packed', 'oracle_packed');

-- Every stage says what it did, or why it had nothing to do.
SELECT stage, count(*) FILTER (WHERE detail !~ '^nothing to do') > 0 AS ran_for_some_method,
       bool_and(seconds >= 0 AND detail ~ '\w' AND detail !~ '^nothing to do(?!: \w)') AS is_explained
FROM results, apsp2_stages(result) GROUP BY 1 ORDER BY stage COLLATE "C";
SELECT method, string_agg(stage, ' ' ORDER BY ordinality) AS stages
FROM results, apsp2_stages(result) WITH ORDINALITY WHERE storage = 'packed' GROUP BY 1 ORDER BY 1;
SELECT detail FROM apsp2_stages('small_distances') WHERE stage = 'read';

-- A refresh reads the edges, sources and vertices again, and keeps the views built on the result.
CREATE SCHEMA upkeep;
SET search_path = upkeep, public;
CREATE TABLE trips (fare, rider, driver) AS VALUES (9, 1, 2), (9, 2, 3), (9, 3, 4);
CREATE TABLE chosen (id) AS VALUES (1);
SELECT apsp2_compute('trips', 'rider', 'driver', storage, 'exact', storage, 'VALUES (8)', 'chosen', 2)
FROM unnest('{packed,rows}'::text[]) storage;
CREATE VIEW both_results AS
SELECT storage, string_agg(format('%s-%s:%s', source, target, distance), ' ' ORDER BY source, target)
FROM (SELECT 'packed' AS storage, * FROM packed UNION ALL SELECT 'rows', * FROM rows) r
GROUP BY 1 ORDER BY 1;
INSERT INTO trips VALUES (9, 1, 5), (9, 5, 6), (9, 6, 7);
INSERT INTO chosen VALUES (8);
TABLE both_results;
SELECT max(computed_at) AS before FROM apsp2_results \gset
SET search_path = public;
SELECT apsp2_refresh('upkeep.packed'), apsp2_refresh('upkeep.rows');
SET search_path = upkeep, public;
TABLE both_results;
SELECT result, method, storage, vertex_count FROM apsp2_results WHERE computed_at > :'before' ORDER BY 3;

-- It keeps the seed and the landmarks.
SELECT apsp2_compute('fixture.edges', result => 'seeded', method => 'oracle', seed => 5, landmarks => 2);
CREATE TABLE first_rows AS SELECT * FROM seeded WHERE source % 10 = 0;
SELECT apsp2_refresh('seeded');
SELECT fixture.differences('TABLE first_rows', 'SELECT * FROM seeded WHERE source % 10 = 0');

-- One that fails leaves the result as it was, and no progress row.
DROP TABLE chosen;
SELECT apsp2_refresh('packed');
SELECT count(*) FROM packed;
SELECT * FROM apsp2_progress WHERE pid = pg_backend_pid();

-- Dropping removes every part, and nothing else.
\set VERBOSITY sqlstate
SELECT apsp2_drop('packed');
\set VERBOSITY default
DROP VIEW both_results;
SELECT apsp2_drop('packed'), apsp2_drop('rows'), apsp2_drop('seeded');
SELECT apsp2_refresh(NULL), apsp2_drop(NULL);

-- What is no result.
SELECT apsp2_drop('trips');
CREATE FUNCTION error_of(query text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
  EXECUTE query;
  RETURN 'none';
EXCEPTION WHEN OTHERS THEN
  RETURN SQLERRM;
END $$;
SELECT error_of(format('SELECT apsp2_' || call, relation || '::regclass')), count(*) AS functions
FROM unnest(ARRAY['distance(%s, 1, 2)', 'path(%s, 1, 2)', 'within(%s, 1, 2)', 'row(%s, 1)',
                  'histogram(%s)', 'centrality(%s)', 'layout(%s)', 'verify(%s)', 'stages(%s)',
                  'vertices(%s)', 'edges(%s)', 'refresh(%s)', 'drop(%s)']) call,
     unnest(ARRAY['''trips''', '''fixture.exact_packed_apsp2_blocks''', '''pg_class_oid_index''', '0']) relation
GROUP BY 1 ORDER BY 1;

SELECT relname FROM pg_class WHERE relnamespace = 'upkeep'::regnamespace ORDER BY 1;
SET client_min_messages = warning;
DROP SCHEMA upkeep CASCADE;
