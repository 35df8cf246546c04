classdef timetable
    % As much of MATLAB's timetable as the toolbox uses, for Octave.
    properties
        Properties
        Variables
    end
    methods
        function table = timetable(times, varargin)
            table.Properties = struct('RowTimes', {times});
            table.Variables = [varargin{:}];
        end
    end
end
