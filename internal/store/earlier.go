package store

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

// An earlier plan is earlierMagic and gzipped JSON lines: an earlierHead, and then each row.
const earlierMagic = "JSE\x01"

// earlierBytesEachRow is several times what a row takes.
const earlierBytesEachRow = 512

type earlierHead struct {
	MadeAt   *metav1.Time           `json:"madeAt,omitempty"`
	TimeZone *v1alpha1.ZoneOffsets  `json:"timeZone,omitempty"`
	Replan   *v1alpha1.ReplanStatus `json:"replan,omitempty"`
}

// EncodeEarlier returns what a replanning needs of a result, with the actuals and pins of its rows.
func EncodeEarlier(plan *v1alpha1.ScheduleProblemStatus) ([]byte, error) {
	out := bytes.NewBufferString(earlierMagic)
	zipper := gzip.NewWriter(out)
	encoder := json.NewEncoder(zipper)
	if err := encoder.Encode(earlierHead{plan.MadeAt, plan.TimeZone, plan.Replan}); err != nil {
		return nil, err
	}
	for i := range plan.Schedule {
		if err := encoder.Encode(&plan.Schedule[i]); err != nil {
			return nil, err
		}
	}
	err := zipper.Close()
	return out.Bytes(), err
}

// DecodeEarlier reads what EncodeEarlier wrote, and refuses more than maxRows.
func DecodeEarlier(data []byte, maxRows int) (*v1alpha1.ScheduleProblemStatus, error) {
	data, err := cutMagic(data, earlierMagic)
	if err != nil {
		return nil, err
	}
	text, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return nil, errDamaged
	}
	limited := &io.LimitedReader{R: text, N: partBytes + int64(maxRows)*earlierBytesEachRow}
	decoder := json.NewDecoder(limited)
	var head earlierHead
	err = decoder.Decode(&head)
	plan := &v1alpha1.ScheduleProblemStatus{MadeAt: head.MadeAt, TimeZone: head.TimeZone, Replan: head.Replan}
	for err == nil && len(plan.Schedule) <= maxRows {
		var row v1alpha1.ScheduledOperation
		if err = decoder.Decode(&row); err == nil {
			plan.Schedule = append(plan.Schedule, row)
		}
	}
	switch {
	case len(plan.Schedule) > maxRows || limited.N == 0:
		return nil, fmt.Errorf("the plan is too large: the limit is %d operations", maxRows)
	case !errors.Is(err, io.EOF) || len(plan.Schedule) == 0:
		return nil, errDamaged
	}
	return plan, nil
}
