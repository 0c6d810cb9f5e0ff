"""Cừ tràm and cọc tre: timber stakes that are driven close together into soft clay under a footing."""
