package dates

import (
	"errors"
	"slices"
	"testing"
	"time"
	_ "time/tzdata"
)

var written = map[string]string{
	"2027-03-04": "2027-03-04", "2027/3/4": "2027-03-04", "4.3.27": "2027-03-04", "14/03/2027": "2027-03-14", "03/14/2027": "2027-03-14",
	"4 Mar 2027": "2027-03-04", "Thu, 4. März 2027": "2027-03-04", "2027年3月4日": "2027-03-04", "March 4, 2027 2:00 PM": "2027-03-04T14:00",
	"2027-03-04t06:00:29.6": "2027-03-04T06:00:30", "2027-03-04 24:00": "2027-03-05T00:00",
	"2027-03-04T06:00-0530": "2027-03-04T06:00:00-05:30", "2027-03-04 06:00 UTC": "2027-03-04T06:00:00Z",
}

func TestParse(t *testing.T) {
	for text, want := range written {
		if got, err := Parse(text, AnyOrder); err != nil || got.String() != want {
			t.Errorf("%s = %v, %v; want %s", text, got, err, want)
		}
	}
	for text, want := range map[string]error{
		"03/04/2027": ErrOrder, "2027-02-30": ErrNoDate, "2027-03-04 25:00": ErrNoDate, "2027-03-04T06:00+19": ErrNoDate, "4 Foo 2027": ErrNoDate, "": ErrNoDate,
	} {
		if _, err := Parse(text, AnyOrder); !errors.Is(err, want) {
			t.Errorf("%q: error = %v, want %v", text, err, want)
		}
	}
	for order, want := range map[Order]string{DayFirst: "2027-04-03", MonthFirst: "2027-03-04"} {
		if got, _ := Parse("03/04/2027", order); got.String() != want {
			t.Errorf("in the order %s: %v, want %s", order, got, want)
		}
	}
}

func TestChangesOfTheClock(t *testing.T) {
	berlin, err := time.LoadLocation("Europe/Berlin")
	if err != nil {
		t.Fatal(err)
	}
	for text, want := range map[string]string{"2027-10-31 02:30": "00:30", "2027-10-31 03:30": "02:30", "2027-03-28 02:30": "01:30"} {
		if date, _ := Parse(text, AnyOrder); date.In(berlin).UTC().Format("15:04") != want {
			t.Errorf("%s is %v, want %s UTC", text, date.In(berlin).UTC(), want)
		}
	}
}

func TestWeekdays(t *testing.T) {
	for text, want := range map[string][]int{"Mon": {0}, "Fri-Mon": {4, 5, 6, 0}, "Di–Do": {1, 2, 3}, "dim.": {6}, "M": nil, "Mon-": nil} {
		if got, _ := Weekdays(text); !slices.Equal(got, want) {
			t.Errorf("%s = %v, want %v", text, got, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for text := range written {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		date, err := Parse(text, AnyOrder)
		if err != nil || date.Wall.Year() > 9999 {
			return
		}
		if again, err := Parse(date.String(), MonthFirst); err != nil || !again.Wall.Equal(date.Wall) {
			t.Fatalf("%q is %v, which reads back as %v, %v", text, date, again, err)
		}
	})
}
