-- apsp2_compute: what it reads, what it names the result, and what it refuses.
CREATE SCHEMA compute;
SET search_path = compute, public;

CREATE TABLE edges (source, target) AS VALUES (1, 2), (2, 1), (2, 3), (2, 3), (4, 4);
SELECT apsp2_compute('edges');
SELECT * FROM edges_distances ORDER BY 1, 2;

-- A view, a query, and names that need quotes.
CREATE VIEW "My Edges" ("FromId", note, "ToId") AS SELECT source, 'x', target FROM edges;
SELECT result, fixture.differences('TABLE edges_distances', 'TABLE ' || result)
FROM unnest(ARRAY[apsp2_compute('"My Edges"'), apsp2_compute('SELECT target, source FROM edges;'),
                  apsp2_compute('compute.edges', result => '"Hops; --"', method => 'EXACT')]) result;

-- The columns.
CREATE TABLE trips (id, rider, driver, cost) AS VALUES (1, 10, 20, 9.5), (2, 30, NULL, 3), (3, NULL, NULL, 1);
SELECT apsp2_compute('trips');
SELECT apsp2_compute('trips', 'rider', 'passenger');
SELECT apsp2_compute('trips', 'rider', 'rider');
SELECT apsp2_compute('SELECT id FROM trips');
SELECT apsp2_compute('trips', source_column => 'rider', target_column => 'driver');
SELECT * FROM trips_distances ORDER BY 1, 2;

-- Wrong arguments.
\set SHOW_CONTEXT never
SELECT apsp2_compute(NULL);
SELECT apsp2_compute('missing');
SELECT apsp2_compute('DELETE FROM edges RETURNING *');
SELECT apsp2_compute('TABLE edges; TABLE edges');
SELECT apsp2_compute('edges', method => 'fast');
SELECT apsp2_compute('edges', storage => 'columns');
SELECT apsp2_compute('edges', max_distance => -1);
SELECT apsp2_compute('edges', landmarks => 0);
SELECT apsp2_compute('edges', landmarks => 4097);
SELECT apsp2_compute('edges', method => 'exact', landmarks => 8);
SELECT apsp2_compute('edges', sources => 'missing');
SELECT apsp2_compute('edges', vertices => 'edges');
SELECT apsp2_compute('edges', sources => $$VALUES ('JFK')$$);
SELECT apsp2_compute('edges', result => '');
SELECT apsp2_compute('edges', result => 'trips');
SELECT count(*) AS pairs, (SELECT count(*) FROM edges) AS edges FROM edges_distances;

-- NULL is the default of every optional argument.
SELECT apsp2_compute('edges', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);

SET client_min_messages = warning;
DROP SCHEMA compute CASCADE;
