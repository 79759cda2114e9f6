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

CREATE FUNCTION apsp2_lookup_cost(blocks regclass, key bigint, source integer, target integer)
RETURNS float8
AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL SAFE SUPPORT apsp2_view_support;
COMMENT ON FUNCTION apsp2_lookup_cost(regclass, bigint, integer, integer) IS
    'Internal: the cost from one position to another';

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
COMMENT ON FUNCTION apsp2_after_link() IS
    'Internal: calls apsp2_follow_link if a vertex table was linked';

CREATE EVENT TRIGGER apsp2_after_link ON ddl_command_end WHEN TAG IN ('CREATE TRIGGER')
EXECUTE FUNCTION apsp2_after_link();
ALTER EVENT TRIGGER apsp2_after_link ENABLE ALWAYS;
