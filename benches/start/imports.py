import dataclasses
import json
import re
import unittest
