-- A result's graph and rows in bulk

CREATE FUNCTION apsp2_vertices(result regclass)
RETURNS TABLE (vertex text, component integer, degree integer, is_source boolean)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED;
COMMENT ON FUNCTION apsp2_vertices(regclass) IS
    'The vertices of a result, in the order of their ids';

CREATE FUNCTION apsp2_vertices(result regclass, id_type anyelement)
RETURNS TABLE (vertex anyelement, component integer, degree integer, is_source boolean)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL RESTRICTED;
COMMENT ON FUNCTION apsp2_vertices(regclass, anyelement) IS
    'The vertices of a result, in the order of their ids, which have the type of id_type';

CREATE FUNCTION apsp2_edges(result regclass)
RETURNS TABLE (source text, target text)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED;
COMMENT ON FUNCTION apsp2_edges(regclass) IS
    'The edges from which a result was computed, each once';

CREATE FUNCTION apsp2_edges(result regclass, id_type anyelement)
RETURNS TABLE (source anyelement, target anyelement, edge bigint, cost float8)
AS 'MODULE_PATHNAME', 'apsp2_edges_in_full' LANGUAGE c STABLE PARALLEL RESTRICTED;
COMMENT ON FUNCTION apsp2_edges(regclass, anyelement) IS
    'The edges that a result keeps, with their ids and costs, and with ends of the type of id_type';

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
