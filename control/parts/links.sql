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
COMMENT ON FUNCTION apsp2_after_alter() IS
    'Internal: calls apsp2_follow_alter if a result was altered';

CREATE EVENT TRIGGER apsp2_after_drop ON sql_drop EXECUTE FUNCTION apsp2_after_drop();
ALTER EVENT TRIGGER apsp2_after_drop ENABLE ALWAYS;

CREATE EVENT TRIGGER apsp2_after_alter ON ddl_command_end WHEN TAG IN ('ALTER VIEW', 'ALTER TABLE')
EXECUTE FUNCTION apsp2_after_alter();
ALTER EVENT TRIGGER apsp2_after_alter ENABLE ALWAYS;
