-- apsp2_within
SET search_path = fixture, public;
SET client_min_messages = warning;

SELECT method, storage,
       differences(format('SELECT source, w.* FROM truth, apsp2_within(%L, source, source %% 7) w
                           WHERE truth.distance = 0 AND source %% 3 = 0', result),
                   'SELECT * FROM truth WHERE distance <= source % 7 AND source % 3 = 0')
FROM results ORDER BY 1, 2;

-- A filter on an approximate result misses vertices, and apsp2_within does not.
SELECT (SELECT count(*) FROM truth WHERE distance <= 6) AS close,
       (SELECT count(*) FROM truth, apsp2_within('oracle_packed', source, 6) w
        WHERE truth.distance = 0) AS within,
       (SELECT count(*) FROM oracle_packed WHERE distance <= 6)
       < (SELECT count(*) FROM truth WHERE distance <= 6) AS filter_misses;

SELECT * FROM apsp2_within('small_distances', 5, 2) ORDER BY 2, 1;
SELECT a, hops, (SELECT array_agg(vertex ORDER BY vertex) FROM apsp2_within('small_distances', a, hops))
FROM (VALUES (1, 0), (1, 2147483647), (9, 3), (99, 0), (NULL, 1), (1, NULL)) asked(a, hops);
SELECT * FROM apsp2_within('empty', 1, 1);
SELECT * FROM apsp2_within('small_distances', 1, -1);

-- The whole graph is searched, whatever rows the result keeps, and as it was when computed.
CREATE TEMP TABLE roads AS TABLE small;
SELECT apsp2_compute('roads', sources => 'VALUES (7)', max_distance => 1);
TRUNCATE roads;
SELECT * FROM apsp2_within('roads_distances', 2, 3) ORDER BY 2, 1;
