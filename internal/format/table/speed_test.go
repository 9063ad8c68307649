package table_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/format"
	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
)

// exportOf writes a table in text as a workbook, with shared strings and dates as Excel stores them.
func exportOf(b *testing.B, text []byte) []byte {
	f := excelize.NewFile()
	style, err := f.NewStyle(&excelize.Style{NumFmt: 14})
	for i, line := range strings.Split(strings.TrimSpace(string(text)), "\n") {
		for k, value := range strings.Split(line, ",") {
			name := cells.Letters(k) + strconv.Itoa(i+1)
			if number, ok := input.ParseNumber(value); ok {
				err = errors.Join(err, f.SetCellFloat("Sheet1", name, number, -1, 64))
			} else if day, notDate := time.Parse(time.DateOnly, value); notDate == nil {
				err = errors.Join(err, f.SetCellFloat("Sheet1", name, float64(46446+day.Day()), -1, 64), f.SetCellStyle("Sheet1", name, name, style))
			} else {
				err = errors.Join(err, f.SetCellStr("Sheet1", name, value))
			}
		}
	}
	var out bytes.Buffer
	if err := errors.Join(err, f.Write(&out)); err != nil {
		b.Fatal(err)
	}
	return out.Bytes()
}

// largeTable has 100,000 rows of 8 columns.
func largeTable() []byte {
	rng := rand.New(rand.NewPCG(1, 1))
	text := []byte("order,customer,step,machine,setup (min),duration (min),status,due\n")
	for j := range 10_000 {
		for o, machine := range rng.Perm(10) {
			text = fmt.Appendf(text, "J%d,C%d,%d,M%d,%d,%g,open,2027-03-%02d\n", j, j%50, 10*(o+1), machine, rng.IntN(30), float64(1+rng.IntN(1000))/4, 1+j%28)
		}
	}
	return text
}

// linkedTable has 100,000 rows of 14 columns, with labels and links between steps and orders.
func linkedTable() []byte {
	var text []byte
	for i, line := range strings.Split(strings.TrimSpace(string(largeTable())), "\n") {
		if i == 0 {
			text = append(text, line+",part,text,slip,drawing,predecessor,parent order\n"...)
			continue
		}
		job, step := (i-1)/10, (i-1)%10
		text = fmt.Appendf(text, "%s,P%d,Work %d,%d,D-%d,%d,J%d\n",
			line, job%500, i%97, 1_000_000+i, job, 10*((step+1)/2), job/4*4)
	}
	return text
}

// BenchmarkWorkbook compares our stream of cells with excelize, asked for the same: each cell's value, type and format.
func BenchmarkWorkbook(b *testing.B) {
	data := exportOf(b, largeTable())
	measure := func(name string, read func() error) {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if err := read(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
	measure("shop", func() error { _, err := format.Read(data, format.Options{}); return err })
	measure("cells", func() error {
		r, _ := input.NewReading(input.Options{})
		_, err := cells.FromXLSX(r, data)
		return err
	})
	measure("cells by excelize", func() error {
		f, err := excelize.OpenReader(bytes.NewReader(data))
		if err != nil {
			return err
		}
		defer f.Close()
		rows, err := f.GetRows("Sheet1", excelize.Options{RawCellValue: true})
		for i, row := range rows {
			for k := range row {
				name := cells.Letters(k) + strconv.Itoa(i+1)
				_, styleErr := f.GetCellStyle("Sheet1", name)
				_, typeErr := f.GetCellType("Sheet1", name)
				err = errors.Join(err, styleErr, typeErr)
			}
		}
		return err
	})
}

func randomJobShop(jobs, machines int) []byte {
	rng := rand.New(rand.NewPCG(1, 1))
	text := fmt.Appendf(nil, "%d %d\n", jobs, machines)
	for range jobs {
		for _, machine := range rng.Perm(machines) {
			text = fmt.Appendf(text, "%d %d ", machine, 1+rng.IntN(1000))
		}
		text = append(text, '\n')
	}
	return text
}

func BenchmarkRead(b *testing.B) {
	run := func(name string, data []byte) {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := format.Read(data, format.Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
	run("text-1000000", randomJobShop(1000, 1000))
	doc, err := format.Read(randomJobShop(10_000, 10), format.Options{})
	if err != nil {
		b.Fatal(err)
	}
	run("csv-100000", largeTable())
	run("csv-linked-100000", linkedTable())
	written := func(write func(io.Writer, *v1alpha1.ScheduleProblem) error) []byte {
		var out bytes.Buffer
		if err := write(&out, &doc.Problem); err != nil {
			b.Fatal(err)
		}
		return out.Bytes()
	}
	run("json-100000", written(format.WriteJSON))
	run("yaml-100000", written(format.WriteYAML))
}
