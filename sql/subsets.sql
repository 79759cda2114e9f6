-- The arguments sources, max_distance and vertices.
SET search_path = fixture, public;
SET client_min_messages = warning;

-- Makes the result `r`, and gives the faults that the view and each function show in it.
CREATE FUNCTION pg_temp.faults(method text, storage text, sources text, max_distance integer,
                               OUT pairs bigint, OUT as_lists boolean, OUT faults jsonb)
LANGUAGE plpgsql AS $$
DECLARE
  r regclass := apsp2_compute('edges', result => 'pg_temp.r', method => method, storage => storage,
                              sources => 'SELECT source FROM arcs WHERE ' || sources,
                              max_distance => max_distance);
  wanted text := concat_ws(' AND ', 'true', sources, 'distance <= ' || max_distance);
  is_sampled boolean := (method, storage) = ('oracle', 'packed');
  j record := judge(r, wanted);
BEGIN
  as_lists := pg_get_viewdef(r) LIKE '%apsp2_is_near%';
  pairs := CASE WHEN method IN ('auto', 'exact') OR max_distance IS NULL THEN j.pairs END;
  SELECT jsonb_object_agg(what, how_many) INTO faults FROM (VALUES
    ('extra', j.extra), ('broken', j.broken),
    ('inexact', CASE WHEN method IN ('auto', 'exact') THEN j.inexact END),
    -- An estimate may pass the limit where the true distance does not.
    ('missing', CASE WHEN pairs IS NOT NULL THEN j.missing ELSE
       (judge(r, concat_ws(' AND ', sources, '2 * distance < ' || max_distance))).missing END),
    ('too far', differences('SELECT 1 FROM r WHERE distance > ' || coalesce(max_distance, 99),
                            'SELECT 1 WHERE false')),
    ('by target', differences('SELECT * FROM r WHERE target = 30',
                              'SELECT * FROM (TABLE r OFFSET 0) r WHERE target = 30')),
    ('distance', differences('SELECT source, target, distance FROM r WHERE target IN (30, 1030)',
       $q$SELECT * FROM (SELECT source, b, apsp2_distance('r', source, b) d
                         FROM truth, unnest(ARRAY[30, 1030]) b WHERE distance = 0) q
          WHERE d IS NOT NULL$q$)),
    ('verify', (SELECT violations FROM apsp2_verify(r, 1000))),
    ('histogram', CASE WHEN NOT is_sampled THEN wrong_counts(r) END),
    ('centrality', CASE WHEN NOT is_sampled THEN wrong_centralities(r) END)) f(what, how_many)
  WHERE how_many <> 0;
  PERFORM apsp2_drop(r);
END $$;

SELECT method, storage, asked.*, f.*
FROM unnest('{auto,oracle,paper,pipeline}'::text[]) WITH ORDINALITY m(method, place),
     unnest('{packed,rows}'::text[]) storage,
     (VALUES ('source % 10 = 0', NULL), (NULL, 3), ('source % 10 = 0', 7)) asked(sources, max_distance),
     pg_temp.faults(method, storage, sources, max_distance) f
ORDER BY place, storage, max_distance;

-- More than a tile of sources, none, and the extreme limits. Few enough pairs are stored as lists.
SELECT storage, asked.*, f.*
FROM (VALUES ('source % 16 <> 1', NULL), ('false', NULL), ('false', 1), (NULL, 0), (NULL, 1),
             ('source % 10 = 0', 0), ('source < 200', 1), ('source < 9', 2147483647))
     asked(sources, max_distance), unnest('{packed,rows}'::text[]) storage,
     pg_temp.faults('exact', storage, sources, max_distance) f
ORDER BY 1, 2, 3;

-- With a limit or sources, auto means exact.
SELECT apsp2_compute('edges', result => 'pg_temp.r', max_distance => 3);
SELECT method, guarantee FROM apsp2_results WHERE result = 'r'::regclass;

-- An oracle's summaries keep to the sources and the limit.
SELECT apsp2_compute('edges', result => 'pg_temp.r', method => 'oracle', max_distance => 3,
                     sources => 'SELECT source FROM arcs WHERE source % 10 = 0');
SELECT differences($$SELECT * FROM apsp2_histogram('r')$$,
                   'SELECT distance, count(*) FROM truth WHERE source % 10 = 0 AND distance <= 3 GROUP BY 1');
SELECT count(*), bool_and(vertex % 10 = 0), max(eccentricity) FROM apsp2_centrality('r', NULL::integer);

-- A source or vertex that is in no edge has only its own row. Repeats and NULLs are skipped.
CREATE TEMP TABLE people (name, id) AS VALUES ('a', 6), ('b', 7), ('c', 7), ('d', NULL);
CREATE FUNCTION pg_temp.rows_of(result regclass, OUT pairs text) LANGUAGE plpgsql AS $$
BEGIN
  EXECUTE format('SELECT string_agg(r::text, '' '' ORDER BY r) FROM %s r WHERE source > 5', result)
  INTO pairs;
END $$;
SELECT method,
       pg_temp.rows_of(apsp2_compute('small', result => 'pg_temp.r', method => method,
                                     sources => 'people')) AS as_sources,
       pg_temp.rows_of(apsp2_compute('small', result => 'pg_temp.r', method => method,
                                     vertices => 'people')) AS as_vertices
FROM unnest('{exact,oracle,paper,pipeline}'::text[]) method;
SELECT pg_temp.rows_of(apsp2_compute('SELECT * FROM small WHERE false', result => 'pg_temp.r',
                                     vertices => 'people')) AS no_edges;
SELECT pg_temp.rows_of(apsp2_compute('small', result => 'pg_temp.r', vertices => 'people',
                                     sources => $$VALUES ('6'), ('8')$$)) AS both;
