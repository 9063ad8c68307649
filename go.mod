module github.com/jobshop-operator/jobshop

go 1.26.0
