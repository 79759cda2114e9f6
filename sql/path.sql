-- apsp2_path
SET search_path = fixture, public;
SET client_min_messages = warning;

-- A path has the true length, starts and ends where asked, and follows edges.
WITH step AS (
  SELECT method, storage, t.*, p.*, lag(vertex) OVER path AS previous,
         lead(step) OVER path IS NULL AS is_last, row_number() OVER path - 1 AS place
  FROM results, truth t, apsp2_path(result, source, target) p
  WHERE (source * 7 + target) % 101 = 0
  WINDOW path AS (PARTITION BY result, source, target ORDER BY step))
SELECT method, storage,
       count(*) FILTER (WHERE step = 0 AND vertex = s.source) AS starts,
       count(*) FILTER (WHERE is_last AND vertex = s.target AND step = distance) AS ends,
       count(*) FILTER (WHERE step <> place OR step > 0 AND a.source IS NULL) AS bad_steps
FROM step s LEFT JOIN arcs a ON (a.source, a.target) = (previous, vertex)
GROUP BY 1, 2 ORDER BY 1, 2;
SELECT count(*) AS pairs FROM truth WHERE (source * 7 + target) % 101 = 0;

SELECT * FROM apsp2_path('small_distances', 5, 1);
SELECT * FROM apsp2_path('small_distances', 9, 9);

-- Unconnected, unknown and NULL ends.
SELECT a, b, (SELECT count(*) FROM apsp2_path('small_distances', a, b)) AS steps
FROM (VALUES (1, 7), (1, 99), (99, 1), (99, 99), (1, NULL), (NULL, 1)) pair(a, b);
SELECT * FROM apsp2_path('empty', 1, 1);
SELECT * FROM apsp2_path(NULL, 1, 1);

-- The whole graph is searched, whatever rows the result keeps, and as it was when computed.
CREATE TEMP TABLE roads AS TABLE small;
SELECT apsp2_compute('roads', sources => 'VALUES (7)', max_distance => 1);
UPDATE roads SET source = 2 WHERE target = 5;
SELECT array_agg(vertex ORDER BY step) FROM apsp2_path('roads_distances', 1, 5);
DROP TABLE roads;
SELECT array_agg(vertex ORDER BY step) FROM apsp2_path('roads_distances', 1, 5);
