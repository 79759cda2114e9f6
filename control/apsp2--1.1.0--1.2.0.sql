\echo Use "ALTER EXTENSION apsp2 UPDATE" to load this file. \quit

-- No setting of a role turns the event triggers off.

CREATE OR REPLACE FUNCTION apsp2_after_alter()
RETURNS event_trigger
LANGUAGE plpgsql AS $$
DECLARE
    altered pg_catalog.oid;
BEGIN
    -- Until the library loads, any role can make a setting of this name, but not one with this flag.
    IF pg_catalog.current_setting('apsp2.is_unwatched', true) OPERATOR(pg_catalog.=) 'on'
        AND 'NO_RESET_ALL' OPERATOR(pg_catalog.=) ANY (pg_catalog.pg_settings_get_flags('apsp2.is_unwatched'))
    THEN RETURN; END IF;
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

CREATE OR REPLACE FUNCTION apsp2_after_link()
RETURNS event_trigger
LANGUAGE plpgsql AS $$
DECLARE
    link pg_catalog.oid;
BEGIN
    -- Until the library loads, any role can make a setting of this name, but not one with this flag.
    IF pg_catalog.current_setting('apsp2.is_unwatched', true) OPERATOR(pg_catalog.=) 'on'
        AND 'NO_RESET_ALL' OPERATOR(pg_catalog.=) ANY (pg_catalog.pg_settings_get_flags('apsp2.is_unwatched'))
    THEN RETURN; END IF;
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

ALTER EVENT TRIGGER apsp2_after_link ENABLE ALWAYS;

-- Labels take hops, search takes costs, and the default may sample its summaries.

CREATE OR REPLACE VIEW apsp2_shard_offers AS
SELECT (pg_catalog.pg_identify_object_as_address('pg_class'::regclass::oid, result::oid, 0)).object_names AS result,
       (pg_catalog.pg_identify_object_as_address('pg_class'::regclass::oid, served_as::oid, 0)).object_names AS served_as,
       shard, shards, id_type, id_collation, apsp2_collation_rules(id_collation::text) AS collation_rules,
       (SELECT CASE WHEN given.cost_column IS NOT NULL THEN 'labels'
                    WHEN given.directed
                        OR slice.method OPERATOR(pg_catalog.=) ANY ('{labels, search}'::text[]) THEN 'exact'
                    ELSE slice.method END
        FROM apsp2_arguments(result) given) AS method,
       vertex_count, edge_count, fingerprint,
       (SELECT pg_catalog.bit_xor(pg_catalog.hashtextextended(vertex, 0::bigint))
        FROM apsp2_vertices(result)) AS id_fingerprint,
       ARRAY(SELECT vertex FROM apsp2_vertices(result) WHERE is_source LIMIT 1000) AS some_sources
FROM apsp2_shards slice;

COMMENT ON FUNCTION apsp2_histogram(regclass) IS
    'The rows of a result, counted by distance; estimated from sampled sources for an oracle or a very large result';
COMMENT ON FUNCTION apsp2_centrality(regclass) IS
    'How central each source is; estimated from sampled sources for an oracle or a very large result';
COMMENT ON FUNCTION apsp2_centrality(regclass, anyelement) IS
    'How central each source is, with ids of the type of id_type; estimated from sampled sources for an oracle or a very large result';

-- Vertices and edges with ids of their own type, and planning routes.

CREATE FUNCTION apsp2_vertices(result regclass, id_type anyelement)
RETURNS TABLE (vertex anyelement, component integer, degree integer, is_source boolean)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL RESTRICTED;
COMMENT ON FUNCTION apsp2_vertices(regclass, anyelement) IS
    'The vertices of a result, in the order of their ids, which have the type of id_type';

CREATE FUNCTION apsp2_edges(result regclass, id_type anyelement)
RETURNS TABLE (source anyelement, target anyelement, edge bigint, cost float8)
AS 'MODULE_PATHNAME', 'apsp2_edges_in_full' LANGUAGE c STABLE PARALLEL RESTRICTED;
COMMENT ON FUNCTION apsp2_edges(regclass, anyelement) IS
    'The edges that a result keeps, with their ids and costs, and with ends of the type of id_type';

CREATE FUNCTION apsp2_itinerary(
    result regclass, stops anycompatiblearray, routes integer DEFAULT 1,
    max_overlap float8 DEFAULT 1, direct boolean DEFAULT true, u_turns boolean DEFAULT true,
    avoid_edges bigint[] DEFAULT NULL, avoid_vertices "any" DEFAULT NULL::text[],
    restrictions text DEFAULT NULL, max_cost float8 DEFAULT NULL)
RETURNS TABLE (route integer, leg integer, step integer, vertex anycompatible, edge bigint,
               cost float8, total_cost float8)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE COST 1000 ROWS 20;
COMMENT ON FUNCTION apsp2_itinerary IS
    'The cheapest route through some stops, or the cheapest few between two';

CREATE FUNCTION apsp2_matrix(
    result regclass, sources anycompatiblearray, targets anycompatiblearray, carry text DEFAULT NULL,
    avoid_edges bigint[] DEFAULT NULL, avoid_vertices "any" DEFAULT NULL::text[],
    restrictions text DEFAULT NULL, max_cost float8 DEFAULT NULL)
RETURNS TABLE (source anycompatible, target anycompatible, cost float8, carried float8[])
AS 'MODULE_PATHNAME' LANGUAGE c STABLE COST 10000;
COMMENT ON FUNCTION apsp2_matrix IS
    'The cost from each source to each target, and sums along those routes';

CREATE FUNCTION apsp2_service_areas(
    result regclass, centers anycompatiblearray, inward boolean DEFAULT false,
    nearest integer DEFAULT 1, include_self boolean DEFAULT true,
    avoid_edges bigint[] DEFAULT NULL, avoid_vertices "any" DEFAULT NULL::text[],
    max_cost float8 DEFAULT NULL)
RETURNS TABLE (vertex anycompatible, center anycompatible, rank integer, cost float8,
               previous anycompatible, edge bigint)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL RESTRICTED COST 10000;
COMMENT ON FUNCTION apsp2_service_areas IS
    'For each vertex, its nearest centers and the step towards each';

CREATE FUNCTION apsp2_point_matrix(
    result regclass, origins text, destinations text, nearest integer DEFAULT NULL,
    avoid_edges bigint[] DEFAULT NULL, avoid_vertices "any" DEFAULT NULL::text[],
    restrictions text DEFAULT NULL, max_cost float8 DEFAULT NULL)
RETURNS TABLE (origin bigint, destination bigint, cost float8)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE COST 10000;
COMMENT ON FUNCTION apsp2_point_matrix IS
    'The costs between points that lie along edges';

CREATE FUNCTION apsp2_edge_load(
    result regclass, demand text DEFAULT NULL, samples integer DEFAULT NULL,
    avoid_edges bigint[] DEFAULT NULL, avoid_vertices "any" DEFAULT NULL::text[],
    max_cost float8 DEFAULT NULL)
RETURNS TABLE (edge bigint, source text, target text, load float8)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE COST 10000;
COMMENT ON FUNCTION apsp2_edge_load(regclass, text, integer, bigint[], "any", float8) IS
    'How much of a demand takes each edge, or else edge betweenness; estimated if samples is given';

-- A polymorphic argument must be written in its declared place, so each place of id_type has an overload.

CREATE FUNCTION apsp2_edge_load(
    result regclass, id_type anycompatible,
    avoid_edges bigint[] DEFAULT NULL, avoid_vertices "any" DEFAULT NULL::text[],
    max_cost float8 DEFAULT NULL)
RETURNS TABLE (edge bigint, source anycompatible, target anycompatible, load float8)
AS 'MODULE_PATHNAME', 'apsp2_typed_edge_load' LANGUAGE c STABLE COST 10000;
COMMENT ON FUNCTION apsp2_edge_load(regclass, anycompatible, bigint[], "any", float8) IS
    'How much of a demand takes each edge, or else edge betweenness, with ends of the type of id_type';

CREATE FUNCTION apsp2_edge_load(
    result regclass, demand text, id_type anycompatible,
    avoid_edges bigint[] DEFAULT NULL, avoid_vertices "any" DEFAULT NULL::text[],
    max_cost float8 DEFAULT NULL)
RETURNS TABLE (edge bigint, source anycompatible, target anycompatible, load float8)
AS 'MODULE_PATHNAME', 'apsp2_typed_edge_load' LANGUAGE c STABLE COST 10000;
COMMENT ON FUNCTION apsp2_edge_load(regclass, text, anycompatible, bigint[], "any", float8) IS
    'How much of a demand takes each edge, or else edge betweenness, with ends of the type of id_type';

CREATE FUNCTION apsp2_edge_load(
    result regclass, samples integer, id_type anycompatible,
    avoid_edges bigint[] DEFAULT NULL, avoid_vertices "any" DEFAULT NULL::text[],
    max_cost float8 DEFAULT NULL)
RETURNS TABLE (edge bigint, source anycompatible, target anycompatible, load float8)
AS 'MODULE_PATHNAME', 'apsp2_typed_edge_load' LANGUAGE c STABLE COST 10000;
COMMENT ON FUNCTION apsp2_edge_load(regclass, integer, anycompatible, bigint[], "any", float8) IS
    'How much of a demand takes each edge, or else edge betweenness, with ends of the type of id_type';

CREATE FUNCTION apsp2_edge_load(
    result regclass, demand text, samples integer, id_type anycompatible,
    avoid_edges bigint[] DEFAULT NULL, avoid_vertices "any" DEFAULT NULL::text[],
    max_cost float8 DEFAULT NULL)
RETURNS TABLE (edge bigint, source anycompatible, target anycompatible, load float8)
AS 'MODULE_PATHNAME', 'apsp2_typed_edge_load' LANGUAGE c STABLE COST 10000;
COMMENT ON FUNCTION apsp2_edge_load(regclass, text, integer, anycompatible, bigint[], "any", float8) IS
    'How much of a demand takes each edge, or else edge betweenness, with ends of the type of id_type';

-- Results that follow their edges

CREATE FUNCTION apsp2_follow(result regclass)
RETURNS regclass
AS 'MODULE_PATHNAME' LANGUAGE c STRICT;
COMMENT ON FUNCTION apsp2_follow(regclass) IS
    'Brings a result up to date with its edges, and keeps it so';

CREATE FUNCTION apsp2_unfollow(result regclass)
RETURNS regclass
AS 'MODULE_PATHNAME' LANGUAGE c STRICT;
COMMENT ON FUNCTION apsp2_unfollow(regclass) IS
    'Brings a result up to date with its edges, and makes it a snapshot again';

CREATE FUNCTION apsp2_list_following()
RETURNS TABLE (result regclass, edges text, pending bigint, last_error text)
AS 'MODULE_PATHNAME' LANGUAGE c ROWS 10;
COMMENT ON FUNCTION apsp2_list_following() IS
    'Internal: the rows of apsp2_following';

CREATE VIEW apsp2_following AS
SELECT result, edges, pending, last_error FROM apsp2_list_following();
COMMENT ON VIEW apsp2_following IS
    'The results that follow their edges, of those that the current role can read';
GRANT SELECT ON apsp2_following TO PUBLIC;

CREATE FUNCTION apsp2_capture()
RETURNS trigger
AS 'MODULE_PATHNAME' LANGUAGE c;
COMMENT ON FUNCTION apsp2_capture() IS
    'Internal: its triggers tell following results of changed edges';

CREATE FUNCTION apsp2_change_link()
RETURNS trigger
AS 'MODULE_PATHNAME', 'apsp2_link' LANGUAGE c;
COMMENT ON FUNCTION apsp2_change_link() IS
    'Internal: its triggers tie tables of changes to their result and their edges';
