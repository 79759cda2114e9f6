-- apsp2_distance
SET search_path = fixture, public;

-- The same value as the result's row, and NULL where it has none.
SELECT method, storage,
       differences(format('SELECT * FROM %s WHERE source %% 16 = 0', result),
                   format('SELECT * FROM (SELECT a.source, b.source, apsp2_distance(%L, a.source, b.source)
                                          FROM truth a, truth b WHERE a.source %% 16 = 0
                                          AND a.distance = 0 AND b.distance = 0) d
                           WHERE apsp2_distance IS NOT NULL', result))
FROM results ORDER BY 1, 2;

-- The result may change from row to row.
SELECT method, storage,
       apsp2_distance(result, 0, 0) AS itself, apsp2_distance(result, 4000, 4000) AS loop,
       apsp2_distance(result, 2000, 2002) AS edge, apsp2_distance(result, 0, 1000) AS unconnected,
       apsp2_distance(result, 0, -1) AS unknown, apsp2_distance(result, -1, -1) AS both_unknown
FROM results ORDER BY 1, 2;

SELECT apsp2_distance('small_distances', 1, NULL), apsp2_distance(NULL, 1, 2),
       apsp2_distance('empty', 1, 1), apsp2_distance(result => 'small_distances', b => 5, a => 2);

-- The view in joins.
CREATE TEMP TABLE orders (id, buyer, seller) AS
VALUES (1, 2, 5), (2, 1, 1), (3, 1, 7), (4, 1, 99), (5, NULL, 1);
SELECT id, distance FROM orders JOIN small_distances ON (source, target) = (buyer, seller) ORDER BY 1;
SELECT id, distance FROM orders LEFT JOIN small_distances ON (source, target) = (buyer, seller) ORDER BY 1;
