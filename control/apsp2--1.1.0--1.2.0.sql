\echo Use "ALTER EXTENSION apsp2 UPDATE" to load this file. \quit
