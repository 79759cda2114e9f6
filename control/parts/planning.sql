-- Planning routes under a call's rules. PostgreSQL works out a polymorphic column's type from the
-- arguments as they are written, before it sorts them by name and adds the defaults. So no
-- polymorphic argument can be optional, and avoid_vertices is of the type "any".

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
