// Command duckdb runs SQL with DuckDB, a Parquet reader that we did not write.
//
// It takes statements from its arguments, or else from standard input, and prints the rows of
// each argument's last statement as tab-separated text under a header. It has a module of its own because it needs cgo.
package main

import (
	"database/sql"
	"fmt"
	"io"
	"os"
	"strings"

	_ "github.com/duckdb/duckdb-go/v2"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "duckdb:", err)
		os.Exit(1)
	}
}

func run(scripts []string) error {
	if len(scripts) == 0 {
		script, err := io.ReadAll(os.Stdin)
		if err != nil {
			return err
		}
		scripts = []string{string(script)}
	}
	db, err := sql.Open("duckdb", "?autoinstall_known_extensions=false")
	if err != nil {
		return err
	}
	defer func() { _ = db.Close() }()
	for _, script := range scripts {
		if err := show(db, script); err != nil {
			return err
		}
	}
	return nil
}

func show(db *sql.DB, script string) error {
	rows, err := db.Query(script)
	if err != nil {
		return err
	}
	defer func() { _ = rows.Close() }()
	cells, err := rows.Columns()
	if err != nil {
		return err
	}
	fmt.Println(strings.Join(cells, "\t"))
	values := make([]any, len(cells))
	for i := range values {
		values[i] = new(any)
	}
	for rows.Next() {
		if err := rows.Scan(values...); err != nil {
			return err
		}
		for i, value := range values {
			cells[i] = fmt.Sprint(*value.(*any))
		}
		fmt.Println(strings.Join(cells, "\t"))
	}
	return rows.Err()
}
