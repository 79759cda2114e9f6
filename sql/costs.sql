-- Direction, costs and routes, on a graph that can be checked by eye. 1 reaches 4 by two tied
-- routes, 4 > 5 is one way and free, 6 is closed off, and 7 repeats 1 at a higher cost.
CREATE TEMP TABLE ways (gid, source, target, cost, reverse_cost) AS VALUES
  (1, 1, 2, 0.1, 0.1), (2, 2, 4, 0.2, 5), (3, 1, 3, 0.25, NULL), (4, 3, 4, 0.05, 'Infinity'::numeric),
  (5, 4, 5, 0, -1), (6, 5, 6, -1, NULL), (7, 1, 2, 9, 9), (8, 2, 2, 1, 1);
SELECT apsp2_compute('ways', cost_column => 'cost', reverse_cost_column => 'reverse_cost', id_column => 'gid');
SELECT method, guarantee, vertex_count, edge_count FROM apsp2_results WHERE edges = 'ways';
SELECT directed, cost_column, reverse_cost_column, id_column, max_cost FROM apsp2_arguments('ways_distances');
SELECT *, pg_typeof(distance) FROM ways_distances WHERE source <> target ORDER BY 1, 2;
SELECT * FROM apsp2_edges('ways_distances') ORDER BY 1, 2;

SELECT apsp2_cost('ways_distances', 1, 5) AS there, apsp2_cost('ways_distances', 5, 1) AS back,
       apsp2_cost('ways_distances', '6', 6) AS itself, apsp2_cost('ways_distances', 1, 99) AS unknown;
SELECT * FROM apsp2_route('ways_distances', 1, 5, routes => 3);
SELECT * FROM apsp2_route('ways_distances', 6, 6);
SELECT count(*) FROM apsp2_route('ways_distances', 5, 1);
SELECT * FROM apsp2_path('ways_distances', 4, 3);
SELECT * FROM apsp2_reach('ways_distances', 1, 0.25);
SELECT * FROM apsp2_nearest('ways_distances', 'VALUES (5), (3), (99), (NULL)', NULL::integer) ORDER BY 1;
SELECT *, pg_typeof(vertex) FROM apsp2_betweenness('ways_distances', NULL::integer) ORDER BY 1;
SELECT count(*), min(pg_typeof(vertex)::text) FROM apsp2_betweenness('ways_distances', samples => 2);
SELECT * FROM apsp2_histogram('ways_distances', 0.25);
SELECT vertex, reachable, round(closeness::numeric, 3) AS closeness, round(harmonic::numeric, 3) AS harmonic, eccentricity
FROM apsp2_centrality('ways_distances') ORDER BY 1;
SELECT pairs_checked, exact_share, violations FROM apsp2_verify('ways_distances');
SELECT length(apsp2_cost_row('ways_distances', 1)) / 8 AS cells;

-- What would put a cost into an integer names what to call.
SELECT apsp2_distance('ways_distances', 1, 2);
SELECT * FROM apsp2_within('ways_distances', 1, 2);
SELECT apsp2_row('ways_distances', 1);
SELECT * FROM apsp2_histogram('ways_distances');

-- Without direction each cost is an edge both ways. Without costs every arc is a hop.
SET client_min_messages = warning;
SELECT apsp2_cost(apsp2_compute('ways', cost_column => 'cost', reverse_cost_column => 'reverse_cost', directed => false), 5, 1);
SELECT apsp2_compute('ways', cost_column => 'cost', directed => true, max_cost => 0.2, sources => 'VALUES (1), (2)');
SELECT * FROM ways_distances ORDER BY 1, 2;
SELECT apsp2_compute('ways', directed => true, max_cost => 2.5);
SELECT source, array_agg((target, distance) ORDER BY target) FROM ways_distances GROUP BY 1 ORDER BY 1;
SELECT * FROM apsp2_within('ways_distances', 4, 9);
SELECT * FROM apsp2_route('ways_distances', 3, 6);
SELECT * FROM apsp2_route(apsp2_compute('ways', id_column => 'gid'), 5, 3);
SELECT method FROM apsp2_estimate('ways', cost_column => 'cost');
SELECT method FROM apsp2_estimate('ways', directed => true);
RESET client_min_messages;

-- Columns that are not used are pointed out.
SELECT apsp2_compute('SELECT 1 AS source, 2 AS target, 4.1 AS travel_time, true AS oneway', result => 'pg_temp.told');
SELECT apsp2_compute('TABLE ways', result => 'pg_temp.told', cost_column => 'cost');

-- Bad input names its row, and the old result stays.
SELECT apsp2_compute($$TABLE ways UNION ALL VALUES (9, 3, 2, 1, 'NaN'::numeric)$$, result => 'pg_temp.told',
                     cost_column => 'cost', reverse_cost_column => 'reverse_cost', id_column => 'gid');
SELECT apsp2_compute('SELECT 1 AS a, 2 AS b, 1e400 AS c', result => 'pg_temp.told', cost_column => 'c');
SELECT apsp2_compute('SELECT * FROM (VALUES (1, 2, 1e-9), (2, 3, 1e300)) t (a, b, c)', result => 'pg_temp.told', cost_column => 'c');
SELECT apsp2_compute('SELECT 1 AS a, 2 AS b, NULL::int AS id', result => 'pg_temp.told', id_column => 'id');
SELECT apsp2_cost('told', 1, 4);

SELECT apsp2_compute($$SELECT 1 AS a, 2 AS b, '3' AS c$$, cost_column => 'c');
SELECT apsp2_compute('ways', id_column => 'cost');
SELECT apsp2_compute('ways', cost_column => 'fare');
SELECT apsp2_compute('ways', reverse_cost_column => 'reverse_cost');
SELECT apsp2_compute('ways', cost_column => 'cost', max_distance => 2);
SELECT apsp2_compute('ways', cost_column => 'cost', max_cost => 'NaN');
SELECT apsp2_compute('ways', cost_column => 'cost', method => 'oracle');
SELECT apsp2_compute('ways', directed => true, method => 'paper');
SELECT apsp2_compute('ways', directed => true, method => 'search', landmarks => 4);
SELECT * FROM apsp2_route('told', 1, 2, routes => 0);
SELECT * FROM apsp2_reach('told', 1, -1);
SELECT * FROM apsp2_histogram('told', 0);
SELECT * FROM apsp2_histogram('told', 1e-300);
SELECT * FROM apsp2_betweenness('told', samples => 0);
SELECT * FROM apsp2_nearest('told', 'DELETE FROM ways RETURNING source');
