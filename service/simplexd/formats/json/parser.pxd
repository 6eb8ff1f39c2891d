from simplexd.formats.body.json_gauge cimport JsonGauge

cdef long long _count_keys(object value) except -1
