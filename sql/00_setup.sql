-- What the other files share: one graph, its true distances, and ways to compare with them.
CREATE SCHEMA fixture;

-- A 12 x 12 grid, a tree of 160 vertices with hubs and shortcuts, a triangle, an edge and a loop.
-- The first two pass 128 vertices, from which the pipeline's stages run.
CREATE TABLE fixture.edges (source, target) AS
SELECT v, v + 1 FROM generate_series(0, 143) v WHERE v % 12 < 11
UNION ALL SELECT v, v + 12 FROM generate_series(0, 131) v
UNION ALL SELECT 1000 + v, 1000 + v * v * 31 % 97 % v / 3 FROM generate_series(1, 159) v
UNION ALL SELECT 1000 + v, 1000 + v * 37 % 160 FROM generate_series(1, 159, 3) v
UNION ALL VALUES (2000, 2001), (2001, 2002), (2002, 2000), (3000, 3001), (4000, 4000);

CREATE TABLE fixture.arcs AS
SELECT source, target FROM fixture.edges UNION SELECT target, source FROM fixture.edges;

-- Breadth-first search from every vertex, a level at a time.
CREATE TABLE fixture.truth AS
SELECT DISTINCT source, source AS target, 0 AS distance FROM fixture.arcs;
DO $$
BEGIN
  FOR level IN 0..1000 LOOP
    INSERT INTO fixture.truth
    SELECT t.source, a.target, level + 1
    FROM fixture.truth t JOIN fixture.arcs a ON a.source = t.target WHERE t.distance = level
    EXCEPT SELECT source, target, level + 1 FROM fixture.truth WHERE distance >= level - 1;
    EXIT WHEN NOT FOUND;
  END LOOP;
END $$;
ALTER TABLE fixture.truth ADD PRIMARY KEY (source, target);
ANALYZE fixture.edges, fixture.arcs, fixture.truth;
SELECT count(DISTINCT source) AS vertices, count(*) AS pairs, max(distance) AS diameter
FROM fixture.truth;

-- The number of rows that only one of two queries gives, repeats included.
CREATE FUNCTION fixture.differences(one text, other text) RETURNS bigint LANGUAGE plpgsql AS $$
DECLARE
  wrong bigint;
BEGIN
  EXECUTE format('WITH a AS MATERIALIZED (%s), b AS MATERIALIZED (%s)
                  SELECT count(*) FROM ((TABLE a EXCEPT ALL TABLE b)
                                        UNION ALL (TABLE b EXCEPT ALL TABLE a)) d', one, other)
  INTO wrong;
  RETURN wrong;
END $$;

-- A result's rows against the rows of fixture.truth that meet a condition.
CREATE FUNCTION fixture.judge(result regclass, wanted text DEFAULT 'true',
                              OUT pairs bigint, OUT missing bigint, OUT extra bigint,
                              OUT broken bigint, OUT inexact bigint) LANGUAGE plpgsql AS $$
DECLARE
  slack integer := (SELECT (r.method = 'paper')::integer FROM apsp2_results r
                    WHERE r.result = judge.result);
BEGIN
  EXECUTE format('WITH r AS MATERIALIZED (TABLE %s)
                  SELECT count(r.source),
                         count(*) FILTER (WHERE r.distance IS NULL),
                         count(*) FILTER (WHERE t.distance IS NULL),
                         count(*) FILTER (WHERE r.distance NOT BETWEEN t.distance
                                          AND 2 * t.distance + $1 * sign(t.distance)),
                         count(*) FILTER (WHERE r.distance <> t.distance)
                  FROM r FULL JOIN (SELECT * FROM fixture.truth WHERE %s) t USING (source, target)',
                 result, wanted)
  INTO pairs, missing, extra, broken, inexact USING slack;
END $$;

-- The vertices for which apsp2_centrality differs from sums over the result's rows.
CREATE FUNCTION fixture.wrong_centralities(result regclass) RETURNS bigint LANGUAGE plpgsql AS $$
DECLARE
  wrong bigint;
BEGIN
  EXECUTE format('SELECT count(*) FROM apsp2_centrality($1, NULL::integer) c FULL JOIN (
                    SELECT source AS vertex, count(*) - 1 AS reachable, sum(distance) AS total,
                           coalesce(sum(1::float8 / nullif(distance, 0)), 0) AS harmonic,
                           max(distance) AS eccentricity
                    FROM %s GROUP BY 1) r USING (vertex)
                  WHERE (c.reachable = r.reachable AND c.eccentricity = r.eccentricity
                         AND abs(c.harmonic - r.harmonic) < 1e-9
                         AND CASE total WHEN 0 THEN closeness IS NULL
                             ELSE abs(closeness - r.reachable::float8 / total) < 1e-12 END)
                        IS NOT TRUE', result)
  INTO wrong USING result;
  RETURN wrong;
END $$;

CREATE FUNCTION fixture.wrong_counts(result regclass) RETURNS bigint LANGUAGE sql AS $$
  SELECT fixture.differences(format('SELECT * FROM apsp2_histogram(%L)', result),
                             format('SELECT distance, count(*) FROM %s GROUP BY 1', result))
$$;

-- A result for each method and storage. One landmark leaves the oracle many inexact pairs.
CREATE TABLE fixture.results AS
SELECT method, storage,
       apsp2_compute('fixture.edges', result => format('fixture.%s_%s', method, storage),
                     method => method, storage => storage,
                     landmarks => CASE method WHEN 'oracle' THEN 1 END) AS result
FROM unnest('{exact,oracle,paper,pipeline}'::text[]) method,
     unnest('{packed,rows}'::text[]) storage
ORDER BY method, storage;

-- A graph to read by eye: a square with a tail, an edge and a loop.
CREATE TABLE fixture.small (source, target) AS
VALUES (1, 2), (2, 3), (3, 4), (4, 1), (4, 5), (7, 8), (9, 9);
SELECT apsp2_compute('fixture.small');
SELECT apsp2_compute('SELECT * FROM fixture.small WHERE false', result => 'fixture.empty');
