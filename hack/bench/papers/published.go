package main

// bestKnown holds the least published makespans (github.com/ScheduleOpt/benchmarks).
var bestKnown = map[string]int64{
	"ft06": 55, "ft10": 930, "ft20": 1165, "kacem-10x10": 7, "kacem-10x7": 11, "kacem-15x10": 11,
	"kacem-4x5": 11, "kacem-8x8": 14, "la01": 666, "la02": 655, "la03": 597, "la04": 590,
	"la05": 593, "la06": 926, "la07": 890, "la08": 863, "la09": 951, "la10": 958,
	"la11": 1222, "la12": 1039, "la13": 1150, "la14": 1292, "la15": 1207, "la16": 945,
	"la17": 784, "la18": 848, "la19": 842, "la20": 902, "la21": 1046, "la22": 927,
	"la23": 1032, "la24": 935, "la25": 977, "la26": 1218, "la27": 1235, "la28": 1216,
	"la29": 1152, "la30": 1355, "la31": 1784, "la32": 1850, "la33": 1719, "la34": 1721,
	"la35": 1888, "la36": 1268, "la37": 1397, "la38": 1196, "la39": 1233, "la40": 1222,
	"mk01": 40, "mk02": 26, "mk03": 204, "mk04": 60, "mk05": 172, "mk06": 57,
	"mk07": 139, "mk08": 523, "mk09": 307, "mk10": 193,
}

// genaceTable is Tables II and III and Fig. 15 of Ho and Tay (2004).
var genaceTable = []published{
	{instance: "kacem-4x5", best: 11}, {instance: "kacem-10x7", best: 12}, {instance: "kacem-10x10", best: 7},
	{instance: "kacem-15x10", best: 12}, {instance: "kacem-8x8", best: 14}, {instance: "mk01", best: 41},
	{instance: "mk02", best: 29}, {instance: "mk04", best: 67}, {instance: "mk05", best: 176},
	{instance: "mk06", best: 68}, {instance: "mk07", best: 148}, {instance: "mk08", best: 523},
	{instance: "mk09", best: 328}, {instance: "mk10", best: 231},
}

// egaTable is Table 3 of Zhang, Gao and Shi (2011).
var egaTable = []published{
	{instance: "mk01", best: 40, mean: 40, population: 100},
	{instance: "mk02", best: 26, mean: 26, population: 300},
	{instance: "mk03", best: 204, mean: 204, population: 50},
	{instance: "mk04", best: 60, mean: 60, population: 100},
	{instance: "mk05", best: 173, mean: 173, population: 200},
	{instance: "mk06", best: 58, mean: 58, population: 200},
	{instance: "mk07", best: 144, mean: 145, population: 200},
	{instance: "mk08", best: 523, mean: 523, population: 50},
	{instance: "mk09", best: 307, mean: 307, population: 300},
	{instance: "mk10", best: 198, mean: 199, population: 300},
}

// cgaTable is Table 1 of Wang and Li (2011).
var cgaTable = []published{
	{instance: "la01", best: 666, mean: 666.9, iterations: 50},
	{instance: "la06", best: 926, mean: 926, iterations: 50},
	{instance: "la11", best: 1222, mean: 1222, iterations: 50},
	{instance: "la16", best: 945, mean: 948.1, iterations: 5000},
	{instance: "la21", best: 1051, mean: 1078, iterations: 10000},
}

// hgaTable is Table 3 of Gonçalves, Mendes and Resende (2005), for parameterized active schedules.
var hgaTable = []published{
	{instance: "ft06", best: 55}, {instance: "ft10", best: 930}, {instance: "ft20", best: 1165},
	{instance: "la01", best: 666}, {instance: "la02", best: 655}, {instance: "la03", best: 597},
	{instance: "la04", best: 590}, {instance: "la05", best: 593}, {instance: "la06", best: 926},
	{instance: "la07", best: 890}, {instance: "la08", best: 863}, {instance: "la09", best: 951},
	{instance: "la10", best: 958}, {instance: "la11", best: 1222}, {instance: "la12", best: 1039},
	{instance: "la13", best: 1150}, {instance: "la14", best: 1292}, {instance: "la15", best: 1207},
	{instance: "la16", best: 945}, {instance: "la17", best: 784}, {instance: "la18", best: 848},
	{instance: "la19", best: 842}, {instance: "la20", best: 907}, {instance: "la21", best: 1046},
	{instance: "la22", best: 935}, {instance: "la23", best: 1032}, {instance: "la24", best: 953},
	{instance: "la25", best: 986}, {instance: "la26", best: 1218}, {instance: "la27", best: 1256},
	{instance: "la28", best: 1232}, {instance: "la29", best: 1196}, {instance: "la30", best: 1355},
	{instance: "la31", best: 1784}, {instance: "la32", best: 1850}, {instance: "la33", best: 1719},
	{instance: "la34", best: 1721}, {instance: "la35", best: 1888}, {instance: "la36", best: 1279},
	{instance: "la37", best: 1408}, {instance: "la38", best: 1219}, {instance: "la39", best: 1246},
	{instance: "la40", best: 1241},
}

// front is the Pareto set of an instance over makespan, total workload and maximum workload.
type front struct {
	instance string
	releases []int64
	points   [][3]int64
}

// kacemFronts has the release times of Table 11 of Hsieh and others (2016).
var kacemFronts = []front{
	{"kacem-4x5", nil, [][3]int64{{11, 32, 10}, {11, 34, 9}, {12, 32, 8}, {13, 33, 7}}},
	{"kacem-8x8", nil, [][3]int64{{14, 77, 12}, {15, 75, 12}, {16, 73, 13}, {16, 77, 11}}},
	{"kacem-10x7", nil, [][3]int64{{11, 61, 11}, {11, 62, 10}, {12, 60, 12}}},
	{"kacem-10x10", nil, [][3]int64{{7, 42, 6}, {7, 43, 5}, {8, 41, 7}, {8, 42, 5}}},
	{"kacem-15x10", nil, [][3]int64{{11, 91, 11}, {11, 93, 10}}},
	{"kacem-4x5", []int64{3, 5, 1, 6}, [][3]int64{{16, 32, 8}, {16, 33, 7}}},
	{"kacem-10x7", []int64{2, 4, 9, 6, 7, 5, 7, 4, 1, 0}, [][3]int64{{15, 61, 11}, {15, 62, 10}, {16, 60, 12}}},
	{"kacem-15x10", []int64{5, 3, 6, 4, 9, 7, 1, 2, 9, 0, 14, 13, 11, 12, 5}, [][3]int64{{23, 91, 11}, {23, 93, 10}}},
}
