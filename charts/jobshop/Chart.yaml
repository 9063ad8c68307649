apiVersion: v2
name: jobshop
description: Schedules job shops and flexible job shops with genetic algorithms, one pod a seed
type: application
# A release sets both from its tag.
version: 0.1.0
appVersion: v0.1.0
# Jobs have backoffLimitPerIndex, switched on, from 1.29.
kubeVersion: ">=1.29.0-0"
home: https://github.com/jobshop-operator/jobshop
keywords: [scheduling, job-shop, genetic-algorithm, operator]
