package v1alpha1

// Mapping settles what an instance's file leaves open, as the command's flags of the same names do.
// `jobshop inspect FILE --save-mapping` writes one.
type Mapping struct {
	// Format names the file's format, where its content leaves doubt.
	// +optional
	Format string `json:"format,omitempty"`

	// Instance is a name, or a position from 1, in a file that holds several.
	// +optional
	Instance string `json:"instance,omitempty"`

	// Encoding is the text's code page, such as windows-1250.
	// +optional
	Encoding string `json:"encoding,omitempty"`

	// Layout says whether the times in a row are the steps of a route, or alternatives for one step.
	// +kubebuilder:validation:Enum=route;alternatives
	// +optional
	Layout string `json:"layout,omitempty"`

	// MostUrgent says which number in a column of priorities is the most urgent. The default is highest.
	// +kubebuilder:validation:Enum=lowest;highest
	// +optional
	MostUrgent string `json:"mostUrgent,omitempty"`

	// DateOrder says whether the day or the month comes first in 03/04/2027.
	// +kubebuilder:validation:Enum=dmy;mdy
	// +optional
	DateOrder string `json:"dateOrder,omitempty"`

	// Decimal is the decimal mark.
	// +kubebuilder:validation:Enum=point;comma
	// +optional
	Decimal string `json:"decimal,omitempty"`

	// HiddenRows says what becomes of a workbook's hidden and struck-out rows. The default is skip.
	// +kubebuilder:validation:Enum=skip;read
	// +optional
	HiddenRows string `json:"hiddenRows,omitempty"`

	// Unit is that of the results, and of times that name none: second, minute, hour or day. The clock's unit outranks it.
	// +optional
	Unit string `json:"unit,omitempty"`

	// TimeZone is that of the table's dates. The clock's time zone outranks it.
	// +optional
	TimeZone string `json:"timeZone,omitempty"`

	// Sheets say what sheets hold.
	// +optional
	Sheets []SheetMapping `json:"sheets,omitempty"`

	// Columns say what columns mean.
	// +optional
	Columns []ColumnMapping `json:"columns,omitempty"`

	// Statuses say what the words in a column of statuses mean.
	// +optional
	Statuses []StatusMapping `json:"statuses,omitempty"`

	// Machines say what the texts in a column of machines mean.
	// +optional
	Machines []MachineMapping `json:"machines,omitempty"`
}

// SheetMapping gives a sheet its role.
type SheetMapping struct {
	// Name is the sheet's name.
	Name string `json:"name"`

	// Role is one that `--sheet-role` takes, such as operations, orders, shifts or ignore.
	Role string `json:"role"`
}

// ColumnMapping gives a column its role.
type ColumnMapping struct {
	// Header is the column's title, or its letter.
	Header string `json:"header"`

	// Role is one that `--column` takes, such as job, machine, duration or ignore.
	Role string `json:"role"`

	// Unit is that of the column's times: second, minute, hour or day.
	// +optional
	Unit string `json:"unit,omitempty"`

	// Sheet limits the entry to one sheet.
	// +optional
	Sheet string `json:"sheet,omitempty"`
}

// StatusMapping gives a status its meaning.
type StatusMapping struct {
	// Text is the status as the table has it.
	Text string `json:"text"`

	// Means is open for work to plan. Rows that are done or cancelled are left out.
	// +kubebuilder:validation:Enum=open;done;cancelled
	Means string `json:"means"`
}

// MachineMapping says which machines a cell's text stands for.
type MachineMapping struct {
	// Text is the cell as the table has it. It may be empty.
	// +optional
	Text string `json:"text,omitempty"`

	// Means lists the eligible machines. With none, the step is done outside.
	// +optional
	Means []string `json:"means,omitempty"`
}
