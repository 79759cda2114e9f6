\echo Use "CREATE EXTENSION apsp2" to load this file. \quit

-- This script runs as a superuser in a schema where others may have put objects. So views and
-- BEGIN ATOMIC bodies, which are bound now, use only exact types or names in pg_catalog, and the
-- other bodies fix their search_path or qualify every name.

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

CREATE FUNCTION apsp2_distance(result regclass, a "any", b text)
RETURNS integer
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 100
SUPPORT apsp2_result_support;
COMMENT ON FUNCTION apsp2_distance(regclass, "any", text) IS
    'The distance of a pair in a result, or NULL where it has no row';

CREATE FUNCTION apsp2_distance(result regclass, a text, b "any")
RETURNS integer
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 100
SUPPORT apsp2_result_support;
COMMENT ON FUNCTION apsp2_distance(regclass, text, "any") IS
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

CREATE FUNCTION apsp2_within(result regclass, a anycompatible, hops bigint)
RETURNS TABLE (vertex anycompatible, distance integer)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED COST 1000 ROWS 100;
COMMENT ON FUNCTION apsp2_within(regclass, anycompatible, bigint) IS
    'Exactly the vertices within so many hops of a, with their true distances';

CREATE FUNCTION apsp2_within(result regclass, a text, hops bigint)
RETURNS TABLE (vertex text, distance integer)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED COST 1000 ROWS 100;
COMMENT ON FUNCTION apsp2_within(regclass, text, bigint) IS
    'Exactly the vertices within so many hops of a, with their true distances';

CREATE FUNCTION apsp2_within(result regclass, a bigint, hops bigint)
RETURNS TABLE (vertex bigint, distance integer)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED COST 1000 ROWS 100;
COMMENT ON FUNCTION apsp2_within(regclass, bigint, bigint) IS
    'Exactly the vertices within so many hops of a, with their true distances';

CREATE FUNCTION apsp2_within(result regclass, a integer, hops bigint)
RETURNS TABLE (vertex bigint, distance integer)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED COST 1000 ROWS 100;
COMMENT ON FUNCTION apsp2_within(regclass, integer, bigint) IS
    'Exactly the vertices within so many hops of a, with their true distances';

CREATE FUNCTION apsp2_within(result regclass, a smallint, hops bigint)
RETURNS TABLE (vertex bigint, distance integer)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED COST 1000 ROWS 100;
COMMENT ON FUNCTION apsp2_within(regclass, smallint, bigint) IS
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

CREATE FUNCTION apsp2_list_results(only_result regclass DEFAULT NULL)
RETURNS TABLE (result regclass, edges text, method text, storage text, guarantee text,
               vertex_count bigint, edge_count bigint, size_bytes bigint, computed_at timestamptz,
               shard integer, shards integer, fingerprint bigint)
AS 'MODULE_PATHNAME' LANGUAGE c PARALLEL RESTRICTED ROWS 10;
COMMENT ON FUNCTION apsp2_list_results(regclass) IS
    'Internal: the rows of apsp2_results and apsp2_shards';

CREATE FUNCTION apsp2_list_progress()
RETURNS TABLE (pid integer, stage text, fraction float8)
AS 'MODULE_PATHNAME' LANGUAGE c PARALLEL RESTRICTED ROWS 2;
COMMENT ON FUNCTION apsp2_list_progress() IS
    'Internal: the rows of apsp2_progress';

CREATE VIEW apsp2_results AS
SELECT result, edges, method, storage, guarantee, vertex_count, edge_count, size_bytes, computed_at
FROM apsp2_list_results(NULL::regclass);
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

-- A view from a dump of release 1.0.0 gets its guard when its link is restored. Without one, a query
-- that reads no distance would not load the library, and so would not get the scan.

CREATE FUNCTION apsp2_follow_link(link oid)
RETURNS void
AS 'MODULE_PATHNAME' LANGUAGE c STRICT;
COMMENT ON FUNCTION apsp2_follow_link(oid) IS
    'Internal: guards the view that a new link names';

CREATE FUNCTION apsp2_after_link()
RETURNS event_trigger
LANGUAGE plpgsql AS $$
DECLARE
    link pg_catalog.oid;
BEGIN
    IF pg_catalog.current_setting('apsp2.is_unwatched', true) OPERATOR(pg_catalog.=) 'on' THEN RETURN; END IF;
    FOR link IN SELECT t.oid FROM pg_catalog.pg_event_trigger_ddl_commands() c
                JOIN pg_catalog.pg_trigger t ON t.oid OPERATOR(pg_catalog.=) c.objid
                WHERE t.tgname OPERATOR(pg_catalog.=) 'apsp2_vertices'
    LOOP
        EXECUTE (SELECT pg_catalog.format('SELECT %s.apsp2_follow_link(%s)',
                                          extnamespace::pg_catalog.regnamespace, link)
                 FROM pg_catalog.pg_extension WHERE extname OPERATOR(pg_catalog.=) 'apsp2');
    END LOOP;
END
$$;
COMMENT ON FUNCTION apsp2_after_link() IS
    'Internal: calls apsp2_follow_link if a vertex table was linked';

CREATE EVENT TRIGGER apsp2_after_link ON ddl_command_end WHEN TAG IN ('CREATE TRIGGER')
EXECUTE FUNCTION apsp2_after_link();

-- Direction, costs and routes.
-- apsp2_compute and apsp2_estimate keep their first signatures, which grants and views name. These
-- overloads differ from them in the type of edges, so that no call is ambiguous.

CREATE FUNCTION apsp2_compute(
    edges varchar,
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
    shards integer DEFAULT NULL,
    directed boolean DEFAULT NULL,
    cost_column text DEFAULT NULL,
    reverse_cost_column text DEFAULT NULL,
    id_column text DEFAULT NULL,
    max_cost float8 DEFAULT NULL)
RETURNS regclass
AS 'MODULE_PATHNAME' LANGUAGE c;
COMMENT ON FUNCTION apsp2_compute(varchar, text, text, text, text, text, text, text, integer, bigint,
    integer, integer, integer, boolean, text, text, text, float8) IS
    'Computes the distances of a graph with direction, costs or edge ids, and returns the relation that holds them';

CREATE FUNCTION apsp2_estimate(
    edges varchar,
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
    shards integer DEFAULT NULL,
    directed boolean DEFAULT NULL,
    cost_column text DEFAULT NULL,
    reverse_cost_column text DEFAULT NULL,
    id_column text DEFAULT NULL,
    max_cost float8 DEFAULT NULL)
RETURNS TABLE (method text, memory_bytes bigint, disk_bytes bigint, fits boolean)
AS 'MODULE_PATHNAME' LANGUAGE c ROWS 4;
COMMENT ON FUNCTION apsp2_estimate(varchar, text, text, text, text, text, text, text, integer, bigint,
    integer, integer, integer, boolean, text, text, text, float8) IS
    'The memory and disk that each method would need for the same arguments of apsp2_compute';

CREATE FUNCTION apsp2_arguments(result regclass)
RETURNS TABLE (edges text, source_column text, target_column text, method text, storage text,
               vertices text, sources text, max_distance integer, seed bigint, landmarks integer,
               shard integer, shards integer, directed boolean, cost_column text,
               reverse_cost_column text, id_column text, max_cost float8)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED ROWS 1;
COMMENT ON FUNCTION apsp2_arguments(regclass) IS
    'The arguments with which a result was computed';

CREATE FUNCTION apsp2_cost(result regclass, a "any", b "any")
RETURNS float8
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 100
SUPPORT apsp2_result_support;
COMMENT ON FUNCTION apsp2_cost(regclass, "any", "any") IS
    'The distance of a pair in any result, or NULL where it has no row';

CREATE FUNCTION apsp2_cost(result regclass, a text, b text)
RETURNS float8
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 100
SUPPORT apsp2_result_support;
COMMENT ON FUNCTION apsp2_cost(regclass, text, text) IS
    'The distance of a pair in any result, or NULL where it has no row';

CREATE FUNCTION apsp2_cost(result regclass, a "any", b text)
RETURNS float8
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 100
SUPPORT apsp2_result_support;
COMMENT ON FUNCTION apsp2_cost(regclass, "any", text) IS
    'The distance of a pair in any result, or NULL where it has no row';

CREATE FUNCTION apsp2_cost(result regclass, a text, b "any")
RETURNS float8
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 100
SUPPORT apsp2_result_support;
COMMENT ON FUNCTION apsp2_cost(regclass, text, "any") IS
    'The distance of a pair in any result, or NULL where it has no row';

CREATE FUNCTION apsp2_route(result regclass, a anycompatible, b anycompatible, routes integer DEFAULT 1)
RETURNS TABLE (route integer, step integer, vertex anycompatible, edge bigint, cost float8, total_cost float8)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED COST 1000 ROWS 20;
COMMENT ON FUNCTION apsp2_route(regclass, anycompatible, anycompatible, integer) IS
    'Up to so many of the tied shortest routes from a to b';

CREATE FUNCTION apsp2_route(result regclass, a text, b text, routes integer DEFAULT 1)
RETURNS TABLE (route integer, step integer, vertex text, edge bigint, cost float8, total_cost float8)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED COST 1000 ROWS 20;
COMMENT ON FUNCTION apsp2_route(regclass, text, text, integer) IS
    'Up to so many of the tied shortest routes from a to b';

CREATE FUNCTION apsp2_route(result regclass, a bigint, b bigint, routes integer DEFAULT 1)
RETURNS TABLE (route integer, step integer, vertex bigint, edge bigint, cost float8, total_cost float8)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED COST 1000 ROWS 20;
COMMENT ON FUNCTION apsp2_route(regclass, bigint, bigint, integer) IS
    'Up to so many of the tied shortest routes from a to b';

CREATE FUNCTION apsp2_route(result regclass, a integer, b integer, routes integer DEFAULT 1)
RETURNS TABLE (route integer, step integer, vertex bigint, edge bigint, cost float8, total_cost float8)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED COST 1000 ROWS 20;
COMMENT ON FUNCTION apsp2_route(regclass, integer, integer, integer) IS
    'Up to so many of the tied shortest routes from a to b';

CREATE FUNCTION apsp2_route(result regclass, a smallint, b smallint, routes integer DEFAULT 1)
RETURNS TABLE (route integer, step integer, vertex bigint, edge bigint, cost float8, total_cost float8)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED COST 1000 ROWS 20;
COMMENT ON FUNCTION apsp2_route(regclass, smallint, smallint, integer) IS
    'Up to so many of the tied shortest routes from a to b';

CREATE FUNCTION apsp2_reach(result regclass, a anycompatible, max_cost float8)
RETURNS TABLE (vertex anycompatible, cost float8)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED COST 1000 ROWS 100;
COMMENT ON FUNCTION apsp2_reach(regclass, anycompatible, float8) IS
    'Exactly the vertices that a reaches at up to this cost';

CREATE FUNCTION apsp2_reach(result regclass, a text, max_cost float8)
RETURNS TABLE (vertex text, cost float8)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED COST 1000 ROWS 100;
COMMENT ON FUNCTION apsp2_reach(regclass, text, float8) IS
    'Exactly the vertices that a reaches at up to this cost';

CREATE FUNCTION apsp2_reach(result regclass, a bigint, max_cost float8)
RETURNS TABLE (vertex bigint, cost float8)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED COST 1000 ROWS 100;
COMMENT ON FUNCTION apsp2_reach(regclass, bigint, float8) IS
    'Exactly the vertices that a reaches at up to this cost';

CREATE FUNCTION apsp2_reach(result regclass, a integer, max_cost float8)
RETURNS TABLE (vertex bigint, cost float8)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED COST 1000 ROWS 100;
COMMENT ON FUNCTION apsp2_reach(regclass, integer, float8) IS
    'Exactly the vertices that a reaches at up to this cost';

CREATE FUNCTION apsp2_reach(result regclass, a smallint, max_cost float8)
RETURNS TABLE (vertex bigint, cost float8)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED COST 1000 ROWS 100;
COMMENT ON FUNCTION apsp2_reach(regclass, smallint, float8) IS
    'Exactly the vertices that a reaches at up to this cost';

CREATE FUNCTION apsp2_nearest(result regclass, targets text)
RETURNS TABLE (vertex text, nearest text, cost float8)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE;
COMMENT ON FUNCTION apsp2_nearest(regclass, text) IS
    'For each vertex, the nearest of the targets in a table or query';

CREATE FUNCTION apsp2_nearest(result regclass, targets text, id_type anyelement)
RETURNS TABLE (vertex anyelement, nearest anyelement, cost float8)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE;
COMMENT ON FUNCTION apsp2_nearest(regclass, text, anyelement) IS
    'For each vertex, the nearest of the targets in a table or query';

-- With id_type in both, NULL::integer cannot be taken for samples.
CREATE FUNCTION apsp2_betweenness(result regclass, id_type text DEFAULT NULL,
                                  samples integer DEFAULT NULL)
RETURNS TABLE (vertex text, betweenness float8)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL RESTRICTED;
COMMENT ON FUNCTION apsp2_betweenness(regclass, text, integer) IS
    'How many shortest paths pass through each vertex; estimated if samples is given';

CREATE FUNCTION apsp2_betweenness(result regclass, id_type anyelement,
                                  samples integer DEFAULT NULL)
RETURNS TABLE (vertex anyelement, betweenness float8)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL RESTRICTED;
COMMENT ON FUNCTION apsp2_betweenness(regclass, anyelement, integer) IS
    'How many shortest paths pass through each vertex; estimated if samples is given';

CREATE FUNCTION apsp2_histogram(result regclass, width float8)
RETURNS TABLE (distance float8, pairs bigint)
AS 'MODULE_PATHNAME', 'apsp2_histogram_by_width' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED ROWS 100;
COMMENT ON FUNCTION apsp2_histogram(regclass, float8) IS
    'The rows of any result, counted in buckets of this width';

CREATE FUNCTION apsp2_cost_row(result regclass, a "any")
RETURNS bytea
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED COST 10000;
COMMENT ON FUNCTION apsp2_cost_row(regclass, "any") IS
    'As apsp2_row for any result, in little-endian doubles';

CREATE FUNCTION apsp2_cost_row(result regclass, a text)
RETURNS bytea
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED COST 10000;
COMMENT ON FUNCTION apsp2_cost_row(regclass, text) IS
    'As apsp2_row for any result, in little-endian doubles';

CREATE FUNCTION apsp2_lookup_cost(blocks regclass, key bigint, source integer, target integer)
RETURNS float8
AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL SAFE SUPPORT apsp2_view_support;
COMMENT ON FUNCTION apsp2_lookup_cost(regclass, bigint, integer, integer) IS
    'Internal: the cost from one position to another';

-- What keeps a result's tables with it

CREATE FUNCTION apsp2_link()
RETURNS trigger
AS 'MODULE_PATHNAME' LANGUAGE c;
COMMENT ON FUNCTION apsp2_link() IS
    'Internal: its triggers tie tables to their result';

CREATE FUNCTION apsp2_follow_drop()
RETURNS void
AS 'MODULE_PATHNAME', 'apsp2_after_drop' LANGUAGE c;
COMMENT ON FUNCTION apsp2_follow_drop() IS
    'Internal: drops the tables of dropped results';

CREATE FUNCTION apsp2_follow_alter()
RETURNS void
AS 'MODULE_PATHNAME', 'apsp2_after_alter' LANGUAGE c;
COMMENT ON FUNCTION apsp2_follow_alter() IS
    'Internal: gives a result''s new name, schema or owner to its tables';

-- These two see every DROP and ALTER in the database, so they load the library only for a result.
-- They cannot fix their search_path, which other event triggers would inherit.

CREATE FUNCTION apsp2_after_drop()
RETURNS event_trigger
LANGUAGE plpgsql AS $$
BEGIN
    -- A link that went without its table went with its result.
    IF EXISTS (SELECT link.address_names[1:2] FROM pg_catalog.pg_event_trigger_dropped_objects() link
               WHERE link.object_type OPERATOR(pg_catalog.=) 'trigger' AND NOT link.original
                 AND link.address_names[3] OPERATOR(pg_catalog.~) '^apsp2_(run|vertices|blocks)$'
               EXCEPT SELECT address_names FROM pg_catalog.pg_event_trigger_dropped_objects()
               WHERE object_type OPERATOR(pg_catalog.=) 'table') THEN
        EXECUTE (SELECT pg_catalog.format('SELECT %s.apsp2_follow_drop()',
                                          extnamespace::pg_catalog.regnamespace)
                 FROM pg_catalog.pg_extension WHERE extname OPERATOR(pg_catalog.=) 'apsp2');
    END IF;
END
$$;
COMMENT ON FUNCTION apsp2_after_drop() IS
    'Internal: calls apsp2_follow_drop if a result was dropped';

CREATE FUNCTION apsp2_after_alter()
RETURNS event_trigger
LANGUAGE plpgsql AS $$
DECLARE
    altered pg_catalog.oid;
BEGIN
    IF pg_catalog.current_setting('apsp2.is_unwatched', true) OPERATOR(pg_catalog.=) 'on' THEN RETURN; END IF;
    FOR altered IN SELECT objid FROM pg_catalog.pg_event_trigger_ddl_commands()
                   WHERE classid OPERATOR(pg_catalog.=) 'pg_catalog.pg_class'::pg_catalog.regclass
    LOOP
        -- A relation that is newer than the transaction's snapshot shows no columns, and no links.
        CONTINUE WHEN EXISTS (SELECT FROM pg_catalog.pg_attribute
                              WHERE attrelid OPERATOR(pg_catalog.=) altered)
            AND NOT EXISTS (SELECT FROM pg_catalog.pg_trigger
                            WHERE tgname OPERATOR(pg_catalog.=) ANY ('{apsp2_run, apsp2_vertices, apsp2_blocks}')
                              AND tgconstrrelid OPERATOR(pg_catalog.=) altered);
        EXECUTE (SELECT pg_catalog.format('SELECT %s.apsp2_follow_alter()',
                                          extnamespace::pg_catalog.regnamespace)
                 FROM pg_catalog.pg_extension WHERE extname OPERATOR(pg_catalog.=) 'apsp2');
        RETURN;
    END LOOP;
END
$$;
COMMENT ON FUNCTION apsp2_after_alter() IS
    'Internal: calls apsp2_follow_alter if a result was altered';

CREATE EVENT TRIGGER apsp2_after_drop ON sql_drop EXECUTE FUNCTION apsp2_after_drop();
ALTER EVENT TRIGGER apsp2_after_drop ENABLE ALWAYS;

CREATE EVENT TRIGGER apsp2_after_alter ON ddl_command_end WHEN TAG IN ('ALTER VIEW', 'ALTER TABLE')
EXECUTE FUNCTION apsp2_after_alter();
ALTER EVENT TRIGGER apsp2_after_alter ENABLE ALWAYS;

-- Shards: what a server that holds a slice offers

CREATE FUNCTION apsp2_served_as(result oid, shard integer, shards integer)
RETURNS regclass
LANGUAGE sql STABLE STRICT SET search_path = pg_catalog, pg_temp AS $$
    SELECT min(v.oid)
    FROM pg_depend on_result
    JOIN pg_rewrite r ON r.oid = on_result.objid
    JOIN pg_class v ON v.oid = r.ev_class
    JOIN pg_depend on_check USING (classid, objid)
    JOIN pg_proc p ON (on_check.refclassid, on_check.refobjid) = (p.tableoid, p.oid)
    WHERE classid = 'pg_rewrite'::regclass
      AND (on_result.refclassid, on_result.refobjid) = (v.tableoid, result)
      AND p.proname = 'apsp2_check_shard'
      AND v.relname ~ format('_%s_of_%s$', shard, shards)
      AND v.relowner = (SELECT relowner FROM pg_class WHERE oid = result)
$$;
COMMENT ON FUNCTION apsp2_served_as(oid, integer, integer) IS
    'Internal: the view that apsp2_serve_shard made for a slice';

CREATE VIEW apsp2_shards AS
SELECT r.result, r.shard, r.shards, apsp2_served_as(r.result::oid, r.shard, r.shards) AS served_as,
       a.atttypid::regtype AS id_type, NULLIF(a.attcollation, 0::oid)::regcollation AS id_collation,
       r.method, r.vertex_count, r.edge_count, r.fingerprint, r.computed_at
FROM apsp2_list_results(NULL::regclass) r
JOIN pg_catalog.pg_attribute a ON a.attrelid = r.result::oid AND a.attnum = 1::smallint
WHERE r.shard IS NOT NULL;
COMMENT ON VIEW apsp2_shards IS 'The results that are slices, among those that the current role can read';

CREATE FUNCTION apsp2_check_shard(result regclass, shard integer, shards integer, holds integer[])
RETURNS boolean
LANGUAGE plpgsql STABLE PARALLEL SAFE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF holds = ARRAY[shard, shards] THEN RETURN true; END IF;
    RAISE '% is no longer shard % of %', result, shard, shards
        USING ERRCODE = 'object_not_in_prerequisite_state',
              DETAIL = coalesce('It is shard ' || array_to_string(holds, ' of ') || '.',
                                'It is not a readable slice.'),
              HINT = 'Compute that shard again, or drop the coordinator''s table and attach the shards again.';
END
$$;
COMMENT ON FUNCTION apsp2_check_shard(regclass, integer, integer, integer[]) IS
    'Internal: stops a read of a result that has become another slice';

-- postgres_fdw tells a shard nothing but a relation's name, so that name must vouch for the slice.
CREATE FUNCTION apsp2_serve_shard(result regclass)
RETURNS regclass
LANGUAGE plpgsql STRICT SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    home regnamespace := (SELECT extnamespace FROM pg_extension WHERE extname = 'apsp2');
    relation pg_class := (SELECT c FROM pg_class c WHERE c.oid = result);
    slice record;
    suffix text;
    served text;
BEGIN
    IF NOT pg_has_role(relation.relowner, 'USAGE') THEN
        RAISE 'must be owner of %', result
            USING ERRCODE = 'insufficient_privilege',
                  DETAIL = format('It belongs to %s.', relation.relowner::regrole),
                  HINT = 'Ask its owner to serve it.';
    END IF;
    EXECUTE format('SELECT * FROM %s.apsp2_shards WHERE result = $1', home) INTO slice USING result;
    IF slice.shard IS NULL THEN
        RAISE '% is not a slice', result
            USING ERRCODE = 'wrong_object_type', DETAIL = 'apsp2_shards does not list it.',
                  HINT = 'Compute one, as in apsp2_compute(''edges'', shard => 0, shards => 3).';
    END IF;
    IF slice.served_as IS NOT NULL THEN RETURN slice.served_as; END IF;

    -- The cast cuts a long name at a character, leaving room for the suffix.
    suffix := format('_%s_of_%s', slice.shard, slice.shards);
    served := format('%s.%I', relation.relnamespace::regnamespace,
                     substr((suffix || relation.relname)::name, length(suffix) + 1) || suffix);
    -- With security_invoker, the grants on the result decide who can read.
    EXECUTE format(
        'CREATE VIEW %1$s (source, target, distance) WITH (security_invoker) AS
         SELECT * FROM %2$s WHERE %3$s.apsp2_check_shard(%2$L::regclass, %4$s, %5$s,
             (SELECT ARRAY[shard, shards] FROM %3$s.apsp2_list_results(%2$L::regclass)
              WHERE shard IS NOT NULL));
         GRANT SELECT ON %1$s TO PUBLIC;
         ALTER VIEW %1$s OWNER TO %6$s',
        served, result, home, slice.shard, slice.shards, relation.relowner::regrole);
    RETURN served::regclass;
END
$$;
COMMENT ON FUNCTION apsp2_serve_shard(regclass) IS
    'Makes the view through which a coordinator reads a slice; it fails if the result becomes another slice';

CREATE FUNCTION apsp2_collation_rules(collation_name text)
RETURNS text
LANGUAGE sql STABLE STRICT SET search_path = pg_catalog, pg_temp AS $$
    -- The columns that hold a locale differ between versions of PostgreSQL.
    SELECT concat_ws(' ', getdatabaseencoding(),
                     coalesce(j ->> (p || 'iculocale'), j ->> (p || 'locale'), j ->> (p || 'collate')),
                     j ->> (p || 'icurules'),
                     CASE WHEN NOT c.collisdeterministic THEN 'nondeterministic' END)
    FROM pg_collation c, pg_database d,
         LATERAL (SELECT 'dat', to_jsonb(d) WHERE c.collprovider = 'd'
                  UNION ALL SELECT 'coll', to_jsonb(c) WHERE c.collprovider <> 'd') AS defined (p, j)
    WHERE c.oid = to_regcollation(collation_name) AND d.datname = current_database()
$$;
COMMENT ON FUNCTION apsp2_collation_rules(text) IS
    'Internal: the encoding and locale that a collation stands for in this database';

CREATE VIEW apsp2_shard_offers AS
SELECT (pg_catalog.pg_identify_object_as_address('pg_class'::regclass::oid, result::oid, 0)).object_names AS result,
       (pg_catalog.pg_identify_object_as_address('pg_class'::regclass::oid, served_as::oid, 0)).object_names AS served_as,
       shard, shards, id_type, id_collation, apsp2_collation_rules(id_collation::text) AS collation_rules,
       method, vertex_count, edge_count, fingerprint,
       (SELECT pg_catalog.bit_xor(pg_catalog.hashtextextended(vertex, 0::bigint))
        FROM apsp2_vertices(result)) AS id_fingerprint,
       ARRAY(SELECT vertex FROM apsp2_vertices(result) WHERE is_source LIMIT 1000) AS some_sources
FROM apsp2_shards;
COMMENT ON VIEW apsp2_shard_offers IS 'Internal: what apsp2_attach_shards reads from each server';

GRANT SELECT ON apsp2_shards, apsp2_shard_offers TO PUBLIC;

-- Shards: the coordinator's table

CREATE FUNCTION apsp2_free_name(given text, default_schema name)
RETURNS name[]
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    parts name[] := parse_ident(given);
BEGIN
    IF cardinality(parts) = 1 THEN parts := default_schema || parts; END IF;
    IF parts[1] IS NULL OR cardinality(parts) > 2 THEN
        RAISE 'cannot name a table %', quote_nullable(given)
            USING ERRCODE = 'invalid_name',
                  DETAIL = 'A name has at most two parts, and needs its schema where search_path has none.',
                  HINT = 'Give one such as ''public.distances''.';
    END IF;
    IF to_regclass(format('%I.%I', VARIADIC parts)) IS NOT NULL THEN
        RAISE 'the name % is taken', format('%I.%I', VARIADIC parts)
            USING ERRCODE = 'duplicate_table', DETAIL = 'apsp2_attach_shards replaces nothing.',
                  HINT = 'Drop that relation, or give another name.';
    END IF;
    RETURN parts;
END
$$;
COMMENT ON FUNCTION apsp2_free_name(text, name) IS
    'Internal: the schema and name of a table that does not exist yet';

CREATE FUNCTION apsp2_fetch_offer(free_name name[], server text, remote_result text)
RETURNS jsonb
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    probe text := format('%I.%I', VARIADIC free_name);
    wanted name[] := parse_ident(remote_result);
    aim text := 'ALTER FOREIGN TABLE %s OPTIONS (SET schema_name %L, SET table_name %L)';
    home_oid oid;
    home name;
    offers jsonb[];
BEGIN
    IF NOT EXISTS (SELECT FROM pg_extension WHERE extname = 'postgres_fdw') THEN
        RAISE 'the extension postgres_fdw is not installed'
            USING ERRCODE = 'undefined_object', DETAIL = 'The shards are read through it.',
                  HINT = 'Run CREATE EXTENSION postgres_fdw, then CREATE SERVER and CREATE USER MAPPING for each shard.';
    END IF;
    IF NOT EXISTS (SELECT FROM pg_foreign_server s
                   JOIN pg_foreign_data_wrapper w ON w.oid = s.srvfdw
                   JOIN pg_proc p ON p.oid = w.fdwhandler
                   WHERE s.srvname = server AND p.proname = 'postgres_fdw_handler') THEN
        RAISE 'there is no postgres_fdw server %', quote_nullable(server)
            USING ERRCODE = 'undefined_object',
                  DETAIL = 'Each item of servers is the exact name of a foreign server.',
                  HINT = 'Make it with CREATE SERVER and FOREIGN DATA WRAPPER postgres_fdw.';
    END IF;

    -- One foreign table reads three relations in turn: only the columns in a query are fetched.
    EXECUTE format(
        'CREATE FOREIGN TABLE %s (extname name, extnamespace oid, oid oid, nspname name,
             result name[], served_as name[], shard integer, shards integer, id_type text,
             id_collation text, collation_rules text, method text, vertex_count bigint,
             edge_count bigint, fingerprint bigint, id_fingerprint bigint, some_sources text[])
         SERVER %I OPTIONS (schema_name ''pg_catalog'', table_name ''pg_extension'')', probe, server);
    EXECUTE format('SELECT extnamespace FROM %s WHERE extname = ''apsp2''', probe) INTO home_oid;
    IF home_oid IS NULL THEN
        RAISE 'server "%" does not have the extension apsp2', server
            USING ERRCODE = 'undefined_object', DETAIL = 'Its database can hold no slice.',
                  HINT = 'Check the server''s dbname option.';
    END IF;
    EXECUTE format(aim, probe, 'pg_catalog', 'pg_namespace');
    EXECUTE format('SELECT nspname FROM %s WHERE oid = $1', probe) INTO home USING home_oid;
    EXECUTE format(aim, probe, home, 'apsp2_shard_offers');
    EXECUTE format(
        'SELECT array_agg(to_jsonb(o)) FROM (
             SELECT $2 AS server, served_as, shard, shards, id_type, id_collation, collation_rules,
                    method, vertex_count, edge_count, fingerprint, id_fingerprint, some_sources
             FROM %s WHERE result = $1 OR result[2:] = $1) o', probe)
        INTO offers USING wanted, server;
    EXECUTE format('DROP FOREIGN TABLE %s', probe);

    IF offers IS NULL THEN
        RAISE 'server "%" has no slice named %', server, remote_result
            USING ERRCODE = 'undefined_table',
                  DETAIL = 'Its apsp2_shards lists none that the mapped user can read.',
                  HINT = 'Compute it there with shard and shards, and grant SELECT on it.';
    ELSIF cardinality(offers) > 1 THEN
        RAISE 'server "%" has several slices named %', server, remote_result
            USING ERRCODE = 'ambiguous_alias', DETAIL = 'They are in different schemas.',
                  HINT = 'Give remote_result with its schema.';
    ELSIF offers[1] ->> 'served_as' IS NULL THEN
        RAISE 'server "%" does not serve its slice %', server, remote_result
            USING ERRCODE = 'object_not_in_prerequisite_state',
                  DETAIL = 'A slice is read through a view that checks which slice it is.',
                  HINT = format('Run SELECT apsp2_serve_shard(%L) there.', remote_result);
    END IF;
    RETURN offers[1];
END
$$;
COMMENT ON FUNCTION apsp2_fetch_offer(name[], text, text) IS
    'Internal: a server''s row of apsp2_shard_offers';

CREATE FUNCTION apsp2_match_offers(offers jsonb[])
RETURNS jsonb[]
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    shards integer := offers[1] -> 'shards';
    fault record;
BEGIN
    IF shards IS NULL THEN
        RAISE 'servers must not be empty'
            USING ERRCODE = 'invalid_parameter_value', DETAIL = 'It lists a foreign server for each slice.',
                  HINT = 'Pass them, as in ARRAY[''shard0'', ''shard1''].';
    END IF;

    SELECT o, fact INTO fault
    FROM unnest(offers) o,
         unnest('{shards, id_type, id_collation, collation_rules, method, vertex_count, edge_count,
                  fingerprint, id_fingerprint}'::text[]) WITH ORDINALITY AS facts (fact, rank)
    WHERE o -> fact <> offers[1] -> fact ORDER BY rank;
    IF FOUND THEN
        RAISE 'servers "%" and "%" hold slices of different results', offers[1] ->> 'server', fault.o ->> 'server'
            USING ERRCODE = 'object_not_in_prerequisite_state',
                  DETAIL = format('Their %s is %s and %s.', fault.fact, offers[1] ->> fault.fact, fault.o ->> fault.fact),
                  HINT = 'Compute each slice from the same edges, with the same arguments apart from shard.';
    END IF;

    SELECT o -> 'shard' AS shard, string_agg(format('"%s"', o ->> 'server'), ' and ') AS servers INTO fault
    FROM unnest(offers) o GROUP BY 1 HAVING count(*) > 1 ORDER BY 1;
    IF FOUND THEN
        RAISE 'shard % of % is repeated', fault.shard, shards
            USING ERRCODE = 'duplicate_object', DETAIL = format('Servers %s hold it.', fault.servers),
                  HINT = 'List one server for each slice.';
    END IF;

    SELECT shard INTO fault FROM generate_series(0, least(shards - 1, cardinality(offers))) shard
    EXCEPT SELECT (o -> 'shard')::integer FROM unnest(offers) o ORDER BY 1;
    IF FOUND THEN
        RAISE 'shard % of % is missing', fault.shard, shards
            USING ERRCODE = 'object_not_in_prerequisite_state',
                  DETAIL = format('The servers hold %s of the %s slices.', cardinality(offers), shards),
                  HINT = 'List one server for each slice.';
    END IF;
    RETURN offers;
END
$$;
COMMENT ON FUNCTION apsp2_match_offers(jsonb[]) IS
    'Internal: refuses slices that do not make up one result';

CREATE FUNCTION apsp2_create_partitions(free_name name[], offers jsonb[], rules_here text)
RETURNS regclass
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    parent text := format('%I.%I', VARIADIC free_name);
    -- Names from another server enter SQL only as this server's catalog spells them.
    id_type text := format_type(to_regtype(offers[1] ->> 'id_type'), -1);
    id_column text := concat(id_type, ' COLLATE ' || to_regcollation(offers[1] ->> 'id_collation'));
    distance_type text := CASE offers[1] ->> 'method' WHEN 'labels' THEN 'float8' ELSE 'integer' END;
    offer record;
    suffix text;
    stray text;
BEGIN
    IF id_type IS NULL THEN
        RAISE 'the id type % does not exist here', offers[1] ->> 'id_type'
            USING ERRCODE = 'undefined_object', DETAIL = 'The table needs the type that the shards use.',
                  HINT = 'Create it in the same schema as on the shards.';
    END IF;
    -- Shards compare and sort for the coordinator, which would lose rows if it disagreed.
    IF rules_here IS DISTINCT FROM offers[1] ->> 'collation_rules' THEN
        RAISE 'the ids'' collation % is not the same here', offers[1] ->> 'id_collation'
            USING ERRCODE = 'collation_mismatch',
                  DETAIL = format('It is %s on the shards, and %s here.',
                                  offers[1] ->> 'collation_rules', coalesce(rules_here, 'missing')),
                  HINT = 'Give every database the same encoding, locale and collations.';
    END IF;

    EXECUTE format('CREATE TABLE %s (source %2$s, target %2$s, distance %3$s) PARTITION BY HASH (source)',
                   parent, id_column, distance_type);
    FOR offer IN
        SELECT r.* FROM unnest(offers) o, jsonb_to_record(o)
            AS r (server text, served_as name[], shard integer, shards integer, some_sources text[])
    LOOP
        EXECUTE format('SELECT id FROM unnest($1) id WHERE NOT satisfies_hash_partition($2, $3, $4, id::%s)', id_type)
            INTO stray USING offer.some_sources, parent::regclass, offer.shards, offer.shard;
        IF stray IS NOT NULL THEN
            RAISE 'server "%" hashes ids differently', offer.server
                USING ERRCODE = 'datatype_mismatch',
                      DETAIL = format('Its source %L would be looked for on another shard.', stray),
                      HINT = 'Compute the slices from a query that casts the ids to text.';
        END IF;
        -- Without remote estimates, a join cannot send its ids to a shard, and reads every pair.
        suffix := format('_%s_of_%s', offer.shard, offer.shards);
        EXECUTE format(
            'CREATE FOREIGN TABLE %I.%I PARTITION OF %s FOR VALUES WITH (MODULUS %s, REMAINDER %s)
             SERVER %I OPTIONS (schema_name %L, table_name %L, use_remote_estimate ''true'',
                                fetch_size ''10000'', updatable ''false'', truncatable ''false'')',
            free_name[1], substr((suffix || free_name[2])::name, length(suffix) + 1) || suffix, parent,
            offer.shards, offer.shard, offer.server, offer.served_as[1], offer.served_as[2]);
    END LOOP;
    -- Planning asks every shard, so a missing right shows now.
    EXECUTE format('SELECT FROM %s LIMIT 0', parent);
    RETURN parent::regclass;
END
$$;
COMMENT ON FUNCTION apsp2_create_partitions(name[], jsonb[], text) IS
    'Internal: makes the table of apsp2_attach_shards';

CREATE FUNCTION apsp2_attach_shards(name text, servers text[], remote_result text DEFAULT NULL)
RETURNS regclass
LANGUAGE sql
BEGIN ATOMIC
    SELECT apsp2_create_partitions(free_name, offers,
                                   apsp2_collation_rules(offers[1] ->> 'id_collation'::text))
    FROM apsp2_free_name(name, pg_catalog.current_schema()) AS free_name,
         apsp2_match_offers(ARRAY(
             SELECT apsp2_fetch_offer(free_name, server, coalesce(remote_result, name))
             FROM pg_catalog.unnest(servers) AS server)) AS offers;
END;
COMMENT ON FUNCTION apsp2_attach_shards(text, text[], text) IS
    'Shows the slices that postgres_fdw servers hold as one read-only table, partitioned by hash of source';

