"""The ground under a base: design pressure, stresses, settlement and weak layers."""
