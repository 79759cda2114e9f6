-- apsp2_vertices, apsp2_edges, apsp2_row and apsp2_layout
SET search_path = fixture, public;
SET client_min_messages = warning;

SELECT method, storage,
       differences(format('SELECT vertex::integer, degree, is_source,
                                  min(vertex::integer) OVER (PARTITION BY component), ordinality
                           FROM apsp2_vertices(%L) WITH ORDINALITY', result),
                   'SELECT source, count(*) FILTER (WHERE distance = 1), true, min(target),
                           rank() OVER (ORDER BY source) FROM truth GROUP BY 1') AS vertices,
       differences(format('SELECT least(source::integer, target::integer),
                                  greatest(source::integer, target::integer)
                           FROM apsp2_edges(%L)', result),
                   'SELECT * FROM arcs WHERE source < target') AS edges
FROM results ORDER BY 1, 2;

CREATE FUNCTION pg_temp.cells(result regclass, source integer, OUT target integer, OUT distance integer)
RETURNS SETOF record LANGUAGE sql AS $$
  SELECT vertex::integer, get_byte(r, at) + (get_byte(r, at + 1) << 8) + (get_byte(r, at + 2) << 16)
                          + (get_byte(r, at + 3) << 24)
  FROM apsp2_row(result, source) r, apsp2_vertices(result) WITH ORDINALITY,
       LATERAL (SELECT 4 * (ordinality::integer - 1)) place(at)
$$;
SELECT method, storage,
       differences(format('SELECT source, c.* FROM unnest(ARRAY[0, 77, 1100, 2001, 4000]) source,
                                  pg_temp.cells(%L, source) c WHERE distance <> -1', result),
                   format('SELECT * FROM %s WHERE source IN (0, 77, 1100, 2001, 4000)', result))
FROM results ORDER BY 1, 2;
SELECT apsp2_row('small_distances', 8), apsp2_row('small_distances', 99) IS NULL AS unknown,
       apsp2_row('empty', 1) IS NULL AS empty;

SELECT apsp2_compute('small', result => 'pg_temp.r', sources => 'VALUES (2), (6)', max_distance => 1);
SELECT vertex, degree, is_source, apsp2_row('r', vertex) FROM apsp2_vertices('r');

-- On the map of a grid, the further apart two vertices are, the further apart they lie.
WITH place AS (SELECT method, storage, l.* FROM results, apsp2_layout(result, NULL::integer) l)
SELECT method, storage, count(DISTINCT b.vertex) AS vertices,
       corr(distance, point(a.x, a.y) <-> point(b.x, b.y)) > 0.9 AS follows_distances
FROM place a JOIN place b USING (method, storage)
LEFT JOIN truth ON (source, target) = (a.vertex, b.vertex)
WHERE a.vertex IN (0, 77) GROUP BY 1, 2 ORDER BY 1, 2;

SELECT result, (SELECT count(*) FROM apsp2_vertices(result)) AS vertices,
       (SELECT count(*) FROM apsp2_edges(result)) AS edges,
       (SELECT count(*) FROM apsp2_layout(result) WHERE abs(x) + abs(y) < 'infinity') AS places
FROM unnest('{small_distances,empty,NULL}'::regclass[]) result;
