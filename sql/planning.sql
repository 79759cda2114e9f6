\set SHOW_CONTEXT never
-- Two parallel roads, a one-way street, a loop, a dead end and a separate road.
CREATE TABLE lanes (id, source, target, cost, back, meters) AS
VALUES (1, 1, 2, 1, 1, 100), (2, 1, 2, 1.25, 1.25, 80), (3, 2, 3, 2, -1, 200), (4, 3, 4, 1, 3, 50),
       (5, 1, 4, 6, 6, 300), (6, 3, 3, 4, 4, 10), (7, 2, 5, 0.5, 0.5, 20), (8, 8, 9, 1, 1, 10);
SELECT apsp2_compute('lanes', result => 'town', cost_column => 'cost', reverse_cost_column => 'back',
                     id_column => 'id');

-- The older functions see only the cheapest of parallel edges.
SELECT count(*) FROM apsp2_edges('town');
SELECT count(DISTINCT route) FROM apsp2_route('town', 1, 4, 9);
SELECT * FROM apsp2_edges('town', NULL::integer) ORDER BY edge, source;
SELECT *, pg_typeof(vertex) FROM apsp2_vertices('town', NULL::smallint) LIMIT 2;
SELECT * FROM apsp2_edges('fixture.small_distances', NULL::bigint) WHERE source + target = 15;

-- Itineraries
SELECT * FROM apsp2_itinerary('town', ARRAY[1, 4], routes => 9);
SELECT route, array_agg(edge ORDER BY step) FROM apsp2_itinerary('town', ARRAY[1, 4], 9, max_overlap => 0.5)
GROUP BY 1 ORDER BY 1;
SELECT * FROM apsp2_itinerary('town', '{1, 2, 1}', u_turns => false);
SELECT * FROM apsp2_itinerary('fixture.small_distances', ARRAY[1, 2], direct => false);
SELECT * FROM apsp2_itinerary('town', ARRAY[1, 2], avoid_edges => ARRAY[NULL, 1, 99]);
SELECT * FROM apsp2_itinerary('town', ARRAY[1, 4], avoid_vertices => ARRAY['3', 'x', NULL]);
SELECT max(total_cost) FROM apsp2_itinerary('town', ARRAY[1, 4], avoid_vertices => '{3}');
-- The loop gets round a forbidden turn.
SELECT * FROM apsp2_itinerary('town', ARRAY[2, 4], avoid_edges => '{5}',
                              restrictions => $$VALUES ('{3, 4}'::int[], NULL), ('{6}', 0.125)$$);
SELECT * FROM apsp2_itinerary('fixture.small_distances', ARRAY[5, 5, 1]);
-- No rows
SELECT count(*) FROM (VALUES ('{1, 8}'::int[]), ('{1, 2, 77}'), ('{1, NULL}'), ('{1, 4, 9}'), (NULL)) v (stops),
                     apsp2_itinerary('town', stops);
SELECT count(*) FROM apsp2_itinerary('town', ARRAY[1, 4], max_cost => 3.99);
SELECT count(*) FROM apsp2_itinerary('town', ARRAY[1, 1], avoid_vertices => ARRAY[1]);
SELECT count(*) FROM apsp2_itinerary(NULL, ARRAY[1, 2]), apsp2_vertices(NULL, 0), apsp2_edges(NULL, 0),
                     apsp2_edge_load(NULL), apsp2_point_matrix('town', NULL, NULL);

SELECT * FROM apsp2_itinerary('town', ARRAY[1]);
SELECT * FROM apsp2_itinerary('town', ARRAY[1, 2], routes => 0);
SELECT * FROM apsp2_itinerary('town', ARRAY[1, 2, 3], routes => 2);
SELECT * FROM apsp2_itinerary('town', ARRAY[1, 2], 2, restrictions => 'VALUES (ARRAY[1], 1)');
SELECT * FROM apsp2_itinerary('town', ARRAY[1, 2], max_overlap => 'NaN');
SELECT * FROM apsp2_itinerary('town', ARRAY[1, 2], max_cost => -1);
SELECT * FROM apsp2_itinerary('town', ARRAY[1, 2], restrictions => 'VALUES (ARRAY[1], 1), (ARRAY[1, 3], -2)');
SELECT * FROM apsp2_itinerary('town', ARRAY[1, 2], restrictions => 'VALUES (ARRAY[1, NULL], 1)');
SELECT * FROM apsp2_itinerary('town', ARRAY[1, 2], restrictions => 'VALUES (1, 1)');
SELECT * FROM apsp2_itinerary('town', ARRAY[1, 2], restrictions => 'lanes');
SELECT * FROM apsp2_itinerary('fixture.small_distances', ARRAY[1, 2], avoid_edges => '{1}');
SELECT * FROM apsp2_itinerary('town', ARRAY[1, 2], avoid_vertices => 3);
SELECT apsp2_compute('VALUES (1, 5000000000), (5000000000, 2)', result => 'wide_ids');
SELECT * FROM apsp2_itinerary('wide_ids', ARRAY[1, 2]);

-- Matrices
SELECT * FROM apsp2_matrix('town', ARRAY[1, 4, 1, 77, NULL], ARRAY[[4, 2], [8, 8]],
                           carry => 'SELECT id, meters, 0.1::real FROM lanes') ORDER BY 1, 2;
SELECT * FROM apsp2_matrix('town', ARRAY[1, 4], ARRAY[2], avoid_edges => '{1}', max_cost => 7) ORDER BY 1, 2;
SELECT count(*) FROM apsp2_matrix('town', '{}', '{1}');
SELECT * FROM apsp2_matrix('town', ARRAY[1], ARRAY[4], 'SELECT id, meters FROM lanes WHERE id <> 3');
SELECT * FROM apsp2_matrix('town', ARRAY[1], ARRAY[4], 'SELECT id, nullif(meters, 50) AS m FROM lanes');
SELECT * FROM apsp2_matrix('town', ARRAY[1], ARRAY[4], 'SELECT source, meters FROM lanes');
SELECT * FROM apsp2_matrix('town', ARRAY[1], ARRAY[4], 'SELECT id FROM lanes');

-- Service areas
SELECT * FROM apsp2_service_areas('town', ARRAY[4, 5]) ORDER BY 1;
SELECT * FROM apsp2_service_areas('town', ARRAY[4, 5], inward => true, nearest => 2, include_self => false,
                                  max_cost => 6) ORDER BY vertex, rank;
SELECT * FROM apsp2_service_areas('town', ARRAY[4], nearest => 0);

-- Points: two on a one-way street, one on the dearer parallel road, one on the loop, one at a corner.
CREATE TABLE spots (id, edge, fraction) AS VALUES (1, 3, 0.25), (2, 3, 0.75), (3, 2, 0.2), (4, 6, 0.1), (5, 4, 1);
SELECT origin, array_agg(cost ORDER BY destination) FROM apsp2_point_matrix('town', 'spots', 'spots')
GROUP BY 1 ORDER BY 1;
SELECT * FROM apsp2_point_matrix('town', 'spots', 'SELECT fraction, edge AS edge_id, id AS pid FROM spots WHERE id > 3',
                                 nearest => 1) ORDER BY 1;
SELECT * FROM apsp2_point_matrix('town', 'spots', 'VALUES (7, 1, 0), (8, 1, 1.5)');
SELECT * FROM apsp2_point_matrix('town', 'spots', 'VALUES (8, 1, 0), (7, 99, 0.5)');
SELECT * FROM apsp2_point_matrix('town', $$VALUES (7, 1, 'NaN'::numeric)$$, 'spots');
SELECT * FROM apsp2_point_matrix('town', 'SELECT edge, id AS place, fraction FROM spots', 'spots');
SELECT * FROM apsp2_point_matrix('fixture.small_distances', 'spots', 'spots');
SELECT apsp2_compute('lanes', result => 'repeated_ids', id_column => 'source');
SELECT * FROM apsp2_point_matrix('repeated_ids', 'VALUES (1, 2, 0.5)', 'VALUES (1, 2, 0.5)');

-- Loads
SELECT * FROM apsp2_edge_load('town', $$VALUES ('1', 4, 10), ('5', 3, 0.5), ('x', 1, 1), (NULL, 1, 1)$$,
                              id_type => NULL::integer) WHERE load > 0 ORDER BY 1;
SELECT least(source, target), greatest(source, target), load
FROM apsp2_edge_load('fixture.small_distances') ORDER BY 1, 2;
-- Each way of writing id_type
SELECT pg_typeof(source), sum(load) FROM apsp2_edge_load('town', id_type => 0, max_cost => 1) GROUP BY 1
UNION ALL SELECT pg_typeof(source), sum(load) FROM apsp2_edge_load('town', samples => 7, id_type => 0.0) GROUP BY 1
UNION ALL SELECT pg_typeof(source), sum(load)
FROM apsp2_edge_load('town', demand => 'VALUES (1, 4, 2)'::varchar, id_type => NULL::bigint, avoid_edges => '{3}') GROUP BY 1
UNION ALL SELECT pg_typeof(source), sum(load) FROM apsp2_edge_load('town', 'VALUES (1, 4, 2)', 7, NULL::smallint) GROUP BY 1
UNION ALL SELECT pg_typeof(source), sum(load) FROM apsp2_edge_load('town', NULL, 7) GROUP BY 1;
SELECT * FROM apsp2_edge_load('town', 'VALUES (1, 4, -1)');
SELECT * FROM apsp2_edge_load('town', 'SELECT source, target FROM lanes');
SELECT * FROM apsp2_edge_load('town', samples => 0);

SELECT count(apsp2_drop(name)) FROM unnest('{town, wide_ids, repeated_ids}'::regclass[]) name;
DROP TABLE lanes, spots;
