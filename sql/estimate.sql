-- apsp2_estimate, and what apsp2_compute does where it says that a method does not fit.
SET search_path = fixture, public;

-- It makes nothing.
SELECT count(*) AS relations FROM pg_class WHERE relnamespace = 'fixture'::regnamespace \gset
SELECT method, memory_bytes > 0 AS takes_memory, fits FROM apsp2_estimate('edges');
SELECT count(*) - :relations AS made FROM pg_class WHERE relnamespace = 'fixture'::regnamespace;

SELECT r.method, r.storage, disk_bytes BETWEEN size_bytes AND 3 * size_bytes AS is_close_above
FROM results r JOIN apsp2_results USING (result),
     apsp2_estimate('edges', method => r.method, storage => r.storage)
ORDER BY 1, 2;

SELECT method, fits FROM apsp2_estimate('SELECT * FROM edges WHERE false');
SELECT * FROM apsp2_estimate('edges', method => 'fast');
SELECT * FROM apsp2_estimate('missing');

-- A grid of 10,000 vertices has too many pairs for this limit, but the default stays exact.
CREATE TABLE grid (source, target) AS
SELECT v, v + 1 FROM generate_series(0, 9999) v WHERE v % 100 < 99
UNION ALL SELECT v, v + 100 FROM generate_series(0, 9899) v;
SET apsp2.max_result_size = '9MB';
SELECT method, fits FROM apsp2_estimate('grid');
SELECT fits FROM apsp2_estimate('grid', method => 'exact', sources => 'VALUES (0)');
SELECT fits FROM apsp2_estimate('grid', method => 'exact', max_distance => 1);

\set VERBOSITY terse
SELECT apsp2_compute('grid', method => 'exact');
SELECT apsp2_distance(apsp2_compute('grid', method => 'pipeline'), 0, 9999);
SELECT apsp2_compute('grid');
SELECT method, guarantee, size_bytes <= pg_size_bytes('9MB') AS fits
FROM apsp2_results WHERE result = 'grid_distances'::regclass;
SELECT count(*), bool_and(distance = d) AS is_exact
FROM grid_distances, LATERAL (SELECT abs(target / 100 - 43) + abs(target % 100 - 21)) truth(d)
WHERE source = 4321;

-- Where nothing fits, the old result stays.
SET apsp2.max_result_size = '1kB';
SELECT bool_or(fits) FROM apsp2_estimate('grid');
SELECT apsp2_compute('grid');
RESET apsp2.max_result_size;
SET apsp2.max_memory = '1MB';
SELECT bool_or(fits) FROM apsp2_estimate('edges');
SELECT apsp2_compute('edges');
SELECT apsp2_distance('grid_distances', 0, 1);
SELECT apsp2_drop('grid_distances');
DROP TABLE grid;
