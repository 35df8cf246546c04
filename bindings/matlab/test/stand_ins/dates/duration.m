classdef duration
    % As much of MATLAB's duration as the toolbox uses, for Octave.
    properties
        count
    end
    methods
        function span = duration(hours, minutes, seconds)
            span.count = 3600 * hours + 60 * minutes + seconds;
        end
        function count = seconds(span)
            count = span.count;
        end
        function span = minus(a, b)
            span = duration(0, 0, seconds(a) - seconds(b));
        end
        function count = numel(span, varargin)
            count = numel(seconds(span));
        end
        function part = subsref(span, index)
            part = duration(0, 0, subsref(seconds(span), index));
        end
    end
end
