\echo Use "CREATE EXTENSION apsp2" to load this file. \quit

-- Making and removing results

CREATE FUNCTION apsp2_compute(
    edges text,
    source_column text DEFAULT NULL,
    target_column text DEFAULT NULL,
    result text DEFAULT NULL,
    method text DEFAULT 'auto',
    storage text DEFAULT 'packed',
    vertices text DEFAULT NULL,
    sources text DEFAULT NULL,
    max_distance integer DEFAULT NULL,
    seed bigint DEFAULT 0,
    landmarks integer DEFAULT NULL,
    shard integer DEFAULT NULL,
    shards integer DEFAULT NULL)
RETURNS regclass
AS 'MODULE_PATHNAME' LANGUAGE c;
COMMENT ON FUNCTION apsp2_compute IS
    'Computes the hop distances of the graph in a table, view or query, and returns the relation that holds them';

CREATE FUNCTION apsp2_estimate(
    edges text,
    source_column text DEFAULT NULL,
    target_column text DEFAULT NULL,
    result text DEFAULT NULL,
    method text DEFAULT 'auto',
    storage text DEFAULT 'packed',
    vertices text DEFAULT NULL,
    sources text DEFAULT NULL,
    max_distance integer DEFAULT NULL,
    seed bigint DEFAULT 0,
    landmarks integer DEFAULT NULL,
    shard integer DEFAULT NULL,
    shards integer DEFAULT NULL)
RETURNS TABLE (method text, memory_bytes bigint, disk_bytes bigint, fits boolean)
AS 'MODULE_PATHNAME' LANGUAGE c ROWS 4;
COMMENT ON FUNCTION apsp2_estimate IS
    'The memory and disk that each method would need for the same arguments of apsp2_compute';

CREATE FUNCTION apsp2_refresh(result regclass)
RETURNS regclass
AS 'MODULE_PATHNAME' LANGUAGE c STRICT;
COMMENT ON FUNCTION apsp2_refresh(regclass) IS
    'Computes a result again, with the same arguments';

CREATE FUNCTION apsp2_drop(result regclass)
RETURNS void
AS 'MODULE_PATHNAME' LANGUAGE c STRICT;
COMMENT ON FUNCTION apsp2_drop(regclass) IS
    'Drops a result and its tables';

-- Pairs, paths and neighbourhoods.
-- The overloads let an id be a bare literal or an untyped parameter, whatever the id type is.

CREATE FUNCTION apsp2_result_support(internal)
RETURNS internal
AS 'MODULE_PATHNAME' LANGUAGE c STRICT;
COMMENT ON FUNCTION apsp2_result_support(internal) IS
    'Internal: keeps lookups in temporary results out of parallel workers';

CREATE FUNCTION apsp2_distance(result regclass, a "any", b "any")
RETURNS integer
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 100
SUPPORT apsp2_result_support;
COMMENT ON FUNCTION apsp2_distance(regclass, "any", "any") IS
    'The distance of a pair in a result, or NULL where it has no row';

CREATE FUNCTION apsp2_distance(result regclass, a text, b text)
RETURNS integer
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 100
SUPPORT apsp2_result_support;
COMMENT ON FUNCTION apsp2_distance(regclass, text, text) IS
    'The distance of a pair in a result, or NULL where it has no row';

CREATE FUNCTION apsp2_path(result regclass, a anycompatible, b anycompatible)
RETURNS TABLE (step integer, vertex anycompatible)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED COST 1000 ROWS 6;
COMMENT ON FUNCTION apsp2_path(regclass, anycompatible, anycompatible) IS
    'A true shortest path from a to b';

CREATE FUNCTION apsp2_path(result regclass, a text, b text)
RETURNS TABLE (step integer, vertex text)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED COST 1000 ROWS 6;
COMMENT ON FUNCTION apsp2_path(regclass, text, text) IS
    'A true shortest path from a to b';

CREATE FUNCTION apsp2_path(result regclass, a bigint, b bigint)
RETURNS TABLE (step integer, vertex bigint)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED COST 1000 ROWS 6;
COMMENT ON FUNCTION apsp2_path(regclass, bigint, bigint) IS
    'A true shortest path from a to b';

CREATE FUNCTION apsp2_path(result regclass, a integer, b integer)
RETURNS TABLE (step integer, vertex bigint)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED COST 1000 ROWS 6;
COMMENT ON FUNCTION apsp2_path(regclass, integer, integer) IS
    'A true shortest path from a to b';

CREATE FUNCTION apsp2_path(result regclass, a smallint, b smallint)
RETURNS TABLE (step integer, vertex bigint)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED COST 1000 ROWS 6;
COMMENT ON FUNCTION apsp2_path(regclass, smallint, smallint) IS
    'A true shortest path from a to b';

CREATE FUNCTION apsp2_within(result regclass, a anycompatible, hops integer)
RETURNS TABLE (vertex anycompatible, distance integer)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED COST 1000 ROWS 100;
COMMENT ON FUNCTION apsp2_within(regclass, anycompatible, integer) IS
    'Exactly the vertices within so many hops of a, with their true distances';

CREATE FUNCTION apsp2_within(result regclass, a text, hops integer)
RETURNS TABLE (vertex text, distance integer)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED COST 1000 ROWS 100;
COMMENT ON FUNCTION apsp2_within(regclass, text, integer) IS
    'Exactly the vertices within so many hops of a, with their true distances';

CREATE FUNCTION apsp2_within(result regclass, a bigint, hops integer)
RETURNS TABLE (vertex bigint, distance integer)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED COST 1000 ROWS 100;
COMMENT ON FUNCTION apsp2_within(regclass, bigint, integer) IS
    'Exactly the vertices within so many hops of a, with their true distances';

CREATE FUNCTION apsp2_within(result regclass, a integer, hops integer)
RETURNS TABLE (vertex bigint, distance integer)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED COST 1000 ROWS 100;
COMMENT ON FUNCTION apsp2_within(regclass, integer, integer) IS
    'Exactly the vertices within so many hops of a, with their true distances';

CREATE FUNCTION apsp2_within(result regclass, a smallint, hops integer)
RETURNS TABLE (vertex bigint, distance integer)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED COST 1000 ROWS 100;
COMMENT ON FUNCTION apsp2_within(regclass, smallint, integer) IS
    'Exactly the vertices within so many hops of a, with their true distances';

-- Whole results

CREATE FUNCTION apsp2_histogram(result regclass)
RETURNS TABLE (distance integer, pairs bigint)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED ROWS 20;
COMMENT ON FUNCTION apsp2_histogram(regclass) IS
    'The rows of a result, counted by distance; estimated from sampled sources for an oracle';

CREATE FUNCTION apsp2_centrality(result regclass)
RETURNS TABLE (vertex text, reachable bigint, closeness float8, harmonic float8,
               eccentricity integer)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL RESTRICTED;
COMMENT ON FUNCTION apsp2_centrality(regclass) IS
    'How central each source is; estimated from sampled sources for an oracle';

CREATE FUNCTION apsp2_centrality(result regclass, id_type anyelement)
RETURNS TABLE (vertex anyelement, reachable bigint, closeness float8, harmonic float8,
               eccentricity integer)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL RESTRICTED;
COMMENT ON FUNCTION apsp2_centrality(regclass, anyelement) IS
    'How central each source is, with ids of the type of id_type; estimated from sampled sources for an oracle';

CREATE FUNCTION apsp2_layout(result regclass)
RETURNS TABLE (vertex text, x float8, y float8)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL RESTRICTED;
COMMENT ON FUNCTION apsp2_layout(regclass) IS
    'A place on a map for each vertex, by pivot multidimensional scaling';

CREATE FUNCTION apsp2_layout(result regclass, id_type anyelement)
RETURNS TABLE (vertex anyelement, x float8, y float8)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL RESTRICTED;
COMMENT ON FUNCTION apsp2_layout(regclass, anyelement) IS
    'A place on a map for each vertex, by pivot multidimensional scaling, with ids of the type of id_type';

CREATE FUNCTION apsp2_verify(result regclass, sources integer DEFAULT 100)
RETURNS TABLE (pairs_checked bigint, exact_share float8, mean_stretch float8, max_stretch float8,
               violations bigint)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED ROWS 1;
COMMENT ON FUNCTION apsp2_verify(regclass, integer) IS
    'Compares the rows of sampled sources with true searches';

CREATE FUNCTION apsp2_stages(result regclass)
RETURNS TABLE (stage text, seconds float8, detail text)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED ROWS 15;
COMMENT ON FUNCTION apsp2_stages(regclass) IS
    'What each stage of the computation did, and how long it took';

CREATE FUNCTION apsp2_vertices(result regclass)
RETURNS TABLE (vertex text, component integer, degree integer, is_source boolean)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED;
COMMENT ON FUNCTION apsp2_vertices(regclass) IS
    'The vertices of a result, in the order of their ids';

CREATE FUNCTION apsp2_edges(result regclass)
RETURNS TABLE (source text, target text)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED;
COMMENT ON FUNCTION apsp2_edges(regclass) IS
    'The edges from which a result was computed, each once';

CREATE FUNCTION apsp2_row(result regclass, a "any")
RETURNS bytea
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED COST 10000;
COMMENT ON FUNCTION apsp2_row(regclass, "any") IS
    'The distances from a as little-endian 32-bit integers, in the order of apsp2_vertices, with -1 for no row';

CREATE FUNCTION apsp2_row(result regclass, a text)
RETURNS bytea
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED COST 10000;
COMMENT ON FUNCTION apsp2_row(regclass, text) IS
    'The distances from a as little-endian 32-bit integers, in the order of apsp2_vertices, with -1 for no row';

-- Listings

CREATE FUNCTION apsp2_list_results()
RETURNS TABLE (result regclass, edges text, method text, storage text, guarantee text,
               vertex_count bigint, edge_count bigint, size_bytes bigint, computed_at timestamptz,
               shard integer, shards integer, fingerprint bigint)
AS 'MODULE_PATHNAME' LANGUAGE c PARALLEL RESTRICTED ROWS 10;
COMMENT ON FUNCTION apsp2_list_results() IS
    'Internal: the rows of apsp2_results and apsp2_shards';

CREATE FUNCTION apsp2_list_progress()
RETURNS TABLE (pid integer, stage text, fraction float8)
AS 'MODULE_PATHNAME' LANGUAGE c PARALLEL RESTRICTED ROWS 2;
COMMENT ON FUNCTION apsp2_list_progress() IS
    'Internal: the rows of apsp2_progress';

CREATE VIEW apsp2_results AS
SELECT result, edges, method, storage, guarantee, vertex_count, edge_count, size_bytes, computed_at
FROM apsp2_list_results();
COMMENT ON VIEW apsp2_results IS 'The results that the current role can read';

CREATE VIEW apsp2_progress AS SELECT pid, stage, fraction FROM apsp2_list_progress();
COMMENT ON VIEW apsp2_progress IS 'The computations that are running';

GRANT SELECT ON apsp2_results, apsp2_progress TO PUBLIC;

-- What a result's view calls. Stored views name these, so their signatures never change.

CREATE FUNCTION apsp2_view_support(internal)
RETURNS internal
AS 'MODULE_PATHNAME' LANGUAGE c STRICT;
COMMENT ON FUNCTION apsp2_view_support(internal) IS
    'Internal: tells the planner about the lookups';

CREATE FUNCTION apsp2_lookup(blocks regclass, key bigint, source integer, target integer)
RETURNS integer
AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL SAFE SUPPORT apsp2_view_support;
COMMENT ON FUNCTION apsp2_lookup(regclass, bigint, integer, integer) IS
    'Internal: the distance between two positions';

CREATE FUNCTION apsp2_is_near(blocks regclass, key bigint, source integer, target integer, share float8, is_symmetric boolean)
RETURNS boolean
AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL SAFE SUPPORT apsp2_view_support;
COMMENT ON FUNCTION apsp2_is_near(regclass, bigint, integer, integer, float8, boolean) IS
    'Internal: whether two positions have a row';

CREATE FUNCTION apsp2_near(blocks regclass, key bigint, source integer)
RETURNS integer[]
AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION apsp2_near(regclass, bigint, integer) IS
    'Internal: the positions to which a position has a row';

-- What keeps a result's tables with it

CREATE FUNCTION apsp2_link()
RETURNS trigger
AS 'MODULE_PATHNAME' LANGUAGE c;
COMMENT ON FUNCTION apsp2_link() IS
    'Internal: never fires; its triggers tie tables to their result';

CREATE FUNCTION apsp2_after_drop()
RETURNS event_trigger
AS 'MODULE_PATHNAME' LANGUAGE c;
COMMENT ON FUNCTION apsp2_after_drop() IS
    'Internal: drops the tables of dropped results';

CREATE FUNCTION apsp2_after_alter()
RETURNS event_trigger
AS 'MODULE_PATHNAME' LANGUAGE c;
COMMENT ON FUNCTION apsp2_after_alter() IS
    'Internal: gives a result''s new name, schema or owner to its tables';

CREATE EVENT TRIGGER apsp2_after_drop ON sql_drop EXECUTE FUNCTION apsp2_after_drop();
ALTER EVENT TRIGGER apsp2_after_drop ENABLE ALWAYS;

CREATE EVENT TRIGGER apsp2_after_alter ON ddl_command_end WHEN TAG IN ('ALTER VIEW', 'ALTER TABLE')
EXECUTE FUNCTION apsp2_after_alter();
ALTER EVENT TRIGGER apsp2_after_alter ENABLE ALWAYS;
