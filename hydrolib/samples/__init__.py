"""From records to the samples that are fitted: annual extremes, flood events, monthly flows."""
