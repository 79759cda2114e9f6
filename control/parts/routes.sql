-- Routes and neighbourhoods, with an overload for each way of giving an id.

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
