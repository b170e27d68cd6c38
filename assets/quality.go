package assets

import (
	_ "embed"
	"sync"

	"catchword/engine/quality"
)

var (
	//go:embed models/quality.json.gz
	qualityFile []byte
	//go:embed models/quality-improved.json.gz
	improvedQualityFile []byte
	//go:embed models/quality-builtin.json.gz
	builtinQualityFile []byte
	//go:embed models/forecast.json.gz
	forecastFile []byte
)

var qualityModel = sync.OnceValue(func() *quality.Model {
	improved := sync.OnceValue(func() *quality.Model { return load[quality.Model]("improved quality", improvedQualityFile) })
	builtin := sync.OnceValue(func() *quality.Model { return load[quality.Model]("built-in reader's quality", builtinQualityFile) })
	forecast := sync.OnceValue(func() *quality.Forecast { return load[quality.Forecast]("forecast", forecastFile) })
	return load[quality.Model]("quality", qualityFile).WithImproved(improved, forecast).WithBuiltin(builtin)
})

// Quality is the shipped model of page accuracy.
func Quality() *quality.Model { return qualityModel() }
