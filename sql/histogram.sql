-- apsp2_histogram
SET search_path = fixture, public;

SELECT method, storage, wrong_counts(result)
FROM results WHERE (method, storage) <> ('oracle', 'packed') ORDER BY 1, 2;

-- An oracle's is an estimate of the true one, with the right total.
SELECT sum(pairs) AS pairs, sum(pairs) FILTER (WHERE distance = 0) AS vertices,
       abs(sum(distance * pairs) / (SELECT sum(distance) FROM truth) - 1) < 0.03 AS is_close
FROM apsp2_histogram('oracle_packed');

SELECT * FROM apsp2_histogram('small_distances');
SELECT * FROM apsp2_histogram('empty');
SELECT * FROM apsp2_histogram(NULL);

-- A path of n vertices has 2(n - d) pairs at each distance d. These do not fit a byte.
SET client_min_messages = warning;
SELECT count(*) AS distances, bool_and(pairs = 2 * (1000 - distance)) AS is_right
FROM apsp2_histogram(apsp2_compute('SELECT v, v + 1 FROM generate_series(1, 999) v',
                                   result => 'pg_temp.line', method => 'exact'))
WHERE distance > 0;
