package v1alpha1

// Shift is a stretch of working time that repeats every week, or every few weeks. Give start and end, or a pattern.
type Shift struct {
	// Days are the weekdays on which the shift starts, such as Mon, Monday or Mon-Fri. The default is every day.
	// Beside a pattern, they keep only its shifts on those days.
	// +optional
	Days []string `json:"days,omitempty"`

	// Start is the local time at which work starts, such as "06:00".
	// +optional
	Start string `json:"start,omitempty"`

	// End is the local time at which work ends. One that is not after start lies on the next day.
	// +optional
	End string `json:"end,omitempty"`

	// Capacity is how much of a resource is there in this shift. The default is all of it. Only for a resource's shifts.
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=2147483647
	// +optional
	Capacity *int32 `json:"capacity,omitempty"`

	// Breaks are the times within the shift at which work pauses.
	// +optional
	Breaks []Break `json:"breaks,omitempty"`

	// Weeks are those in which the shift starts. The default is every week.
	// +optional
	Weeks *Weeks `json:"weeks,omitempty"`

	// Pattern stands for the shifts of one of the instance's shiftPatterns, in place of start, end and breaks.
	// +optional
	Pattern string `json:"pattern,omitempty"`
}

// Break is a pause within a shift.
type Break struct {
	// Start is a local time, such as "12:00".
	Start string `json:"start"`

	// End is the local time at which work goes on.
	End string `json:"end"`
}

// Weeks picks one week in every few. A week begins on Monday.
type Weeks struct {
	// Every is 2 for every other week.
	// +kubebuilder:validation:Minimum=1
	// +kubebuilder:validation:Maximum=60
	Every int32 `json:"every"`

	// Including is a day in one of the weeks, such as 2027-03-01.
	Including string `json:"including"`
}

// ShiftPattern names shifts, so that machines, people and the shop can refer to them.
type ShiftPattern struct {
	// Name is what a shift's pattern says.
	// +kubebuilder:validation:MinLength=1
	Name string `json:"name"`

	// Shifts have their own start and end, and no pattern or capacity.
	// +kubebuilder:validation:MinItems=1
	Shifts []Shift `json:"shifts"`
}

// WeeklyPeriod is a time that returns every week, or every few weeks.
type WeeklyPeriod struct {
	// Days are the weekdays on which the period starts. The default is every day.
	// +optional
	Days []string `json:"days,omitempty"`

	// Start is a local time, such as "13:00".
	Start string `json:"start"`

	// End is a local time. One that is not after start lies on the next day.
	End string `json:"end"`

	// Weeks are those in which the period starts. The default is every week.
	// +optional
	Weeks *Weeks `json:"weeks,omitempty"`
}

// ZoneOffsets record how far a time zone was from UTC for the time of a plan, by the zone data that made it.
type ZoneOffsets struct {
	// Name is the clock's timeZone.
	Name string `json:"name"`

	// From lists the instants from which an offset holds, each written in that offset, such as 2027-03-28T03:00:00+02:00.
	From []string `json:"from"`

	// Until is the instant at which the record ends.
	Until string `json:"until"`
}
