from .engine.artifacts import read_artifact as read_artifact
from .engine.artifacts import read_record as read_record
from .engine.declaring import Chapter as Chapter
from .engine.declaring import Heading as Heading
from .engine.declaring import InputTable as InputTable
from .engine.declaring import Method as Method
from .engine.declaring import Read as Read
from .engine.declaring import Stage as Stage
from .engine.job import Job as Job
from .engine.layout import SNAKEFILE as SNAKEFILE
from .engine.schemas.columns import notes_of as notes_of
from .engine.schemas.table import Column as Column
from .engine.schemas.table import Table as Table
from .engine.settings.base import Section as Section
from .engine.tables import Notes as Notes
from .engine.tables import Tables as Tables
from .exhibits.results import Results as Results
from .exhibits.style import canvas as canvas
from .exhibits.text import number as number
from .exhibits.text import table as table
from .inputs.fields import Field as Field
from .inputs.fields import Spec as Spec
from .review.mse.rules import Situation as Situation

__version__: str
