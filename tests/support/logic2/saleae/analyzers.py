class Setting:
    def __init__(self, *, label):
        assert isinstance(label, str)


class StringSetting(Setting):
    untouched = ""

    def convert(self, value):
        assert isinstance(value, str)
        return value


class NumberSetting(Setting):
    untouched = 0

    def __init__(self, *, label, min_value, max_value):
        super().__init__(label=label)
        self.bounds = (min_value, max_value)

    def convert(self, value):
        assert self.bounds[0] <= value <= self.bounds[1]
        return float(value)


class ChoicesSetting(Setting):
    def __init__(self, choices, *, label):
        super().__init__(label=label)
        assert all(isinstance(choice, str) for choice in choices)
        self.choices, self.untouched = choices, choices[0]

    def convert(self, value):
        assert value in self.choices
        return value


class HighLevelAnalyzer:
    pass


class Delta:
    __slots__ = ("_seconds",)

    def __init__(self, seconds):
        self._seconds = seconds

    def __float__(self):
        return self._seconds


class Time:
    """Opaque: it can only be subtracted from another."""

    __slots__ = ("_rate", "_sample")
    __hash__ = None

    def __init__(self, sample, rate):
        self._sample, self._rate = sample, rate

    def __sub__(self, other):
        return Delta((self._sample - other._sample) / self._rate)


class AnalyzerFrame:
    def __init__(self, type, start_time, end_time, data):
        assert isinstance(type, str) and isinstance(start_time, Time) and isinstance(end_time, Time)
        for key, value in data.items():
            assert isinstance(key, str) and isinstance(value, (str, bool, float, bytes, int)), key
            assert not isinstance(value, int) or -(2**63) <= value < 2**63
        self.type, self.start_time, self.end_time, self.data = type, start_time, end_time, data
