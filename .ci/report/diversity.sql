-- Names each layer whose mean MTLD in a report's data, PAGE, is not what DuckDB finds in the output folder OUT.
WITH RECURSIVE
  essays AS (
    SELECT list(form ORDER BY sentence, token) AS forms, list(norm ORDER BY sentence, token) AS norms, list(lemma ORDER BY sentence, token) AS lemmas
    FROM 'OUT/tokens/*.parquet' WHERE upos <> 'PUNCT' GROUP BY doc_id HAVING count(*) >= 50),
  layers AS (SELECT layer, [lower(replace(word, '’', '''')) FOR word IN [forms, norms, lemmas][layer] IF word <> ''] AS words FROM essays, range(1, 4) l(layer)),
  -- The stretch being read is words[first:last]. It ends, and adds a factor, when its type-token ratio falls to 0.72.
  walk(layer, words, first, last, factors) AS (
    SELECT layer, unnest([words, list_reverse(words)]), 1, 0, 0 FROM layers
    UNION ALL SELECT layer, words, if(ends, last + 2, first), last + 1, factors + ends::INT
    FROM (SELECT *, list_unique(words[first:last + 1]) / (last + 2 - first) <= 0.72 AS ends FROM walk WHERE last < len(words))),
  found AS (
    SELECT layer, avg(last / coalesce(nullif(factors + if(first > last, 0, (1 - list_unique(words[first:last]) / (last + 1 - first)) / 0.28), 0), 1)) AS mtld
    FROM walk WHERE last = len(words) GROUP BY layer)
SELECT layer, mtld FROM range(1, 4) l(layer) LEFT JOIN found USING (layer), read_text('PAGE')
WHERE mtld IS NULL OR abs(mtld - (content::JSON->>'$.overall.diversity[*].value')[layer]::DOUBLE) > 0.01
