all: ising small

ising: ising.cpp
	$(CXX) $(CXXFLAGS) $< $(shell pkg-config --cflags --libs autoboot-precompiled) -o $@

small: small.cpp
	$(CXX) $(CXXFLAGS) $< $(shell pkg-config --cflags --libs autoboot) -o $@
