-- apsp2_centrality
SET search_path = fixture, public;

SELECT method, storage, wrong_centralities(result)
FROM results WHERE (method, storage) <> ('oracle', 'packed') ORDER BY 1, 2;

-- An oracle's is an estimate of the true one.
SELECT count(*) AS vertices, bool_and(o.reachable = e.reachable) AS same_reach,
       max(abs(o.closeness / e.closeness - 1)) < 0.1 AS is_close,
       bool_and(2 * o.eccentricity BETWEEN e.eccentricity AND 2 * e.eccentricity) AS is_bounded
FROM apsp2_centrality('oracle_packed') o JOIN apsp2_centrality('exact_packed') e USING (vertex);

SELECT vertex, reachable, closeness::numeric(5, 4), harmonic::numeric(5, 4), eccentricity
FROM apsp2_centrality('small_distances', NULL::integer) ORDER BY 1;
SELECT * FROM apsp2_centrality('empty');
SELECT * FROM apsp2_centrality(NULL);

-- Distances that do not fit a byte.
SET client_min_messages = warning;
SELECT wrong_centralities(apsp2_compute('SELECT v, v + 1 FROM generate_series(1, 299) v',
                                        result => 'pg_temp.line'));
