classdef Stream < handle
    % SPARSEFILT.STREAM  A method that takes its samples block by block, as they are measured.
    %   s = sparsefilt.Stream(method, channels, Name, Value, ...) makes one for 'lpftvd', 'lpfcsd',
    %   'tara', 'tvd', 'decompose', 'find_steps' or 'correct_motion', which needs 'SampleRate'. It
    %   takes 'Lag', and that method's options but for 'Times' and 'Weights'.
    %
    %   r = s.push(block) returns the samples and events that are now final. There may be none. The
    %   block and r's components have one channel a column. NaN marks a missing sample. r.offset
    %   counts the samples that came out before r, and r.events count from the stream's start. A
    %   block that is refused leaves the stream as it was.
    %
    %   r = s.finish() ends the stream, and returns all that had not come out.
    %
    %   The output trails the input by at most s.lag samples. Options that are left out are learnt
    %   from s.opening samples: the first, and later the latest.
    %
    %   Example
    %       s = sparsefilt.Stream('lpftvd', 1, 'Cutoff', 0.02);
    %       for k = 1:20
    %           r = s.push(0.1 * randn(50, 1) + (k > 12));
    %           arrayfun(@(e) fprintf('%.2f at sample %d\n', e.size, e.start), r.events);
    %       end
    %       r = s.finish();
    %
    %   See also SPARSEFILT_OPTIONS, SPARSEFILT.TARA.

    properties (SetAccess = private)
        method
        channels
        lag
        opening
    end

    % A copy that was saved, or sent to a worker, has no stream.
    properties (Access = private, Transient)
        number = 0
    end

    methods
        function s = Stream(varargin)
            if nargin == 1
                varargin{2} = 1;
            end
            figures = sparsefilt_mex('stream_new', varargin{:});
            s.number = figures(1);
            s.lag = figures(2);
            s.opening = figures(3);
            s.method = char(varargin{1});
            s.channels = double(varargin{2});
        end

        function r = push(s, block)
            % PUSH  Take a block, and return the samples and events that are now final.
            r = sparsefilt_mex('stream_push', s.number, block);
        end

        function r = finish(s)
            % FINISH  End the stream, and return all that had not come out.
            r = sparsefilt_mex('stream_finish', s.number);
        end

        function delete(s)
            % DELETE  Free the stream's memory. What has not come out is lost.
            sparsefilt_mex('stream_free', s.number);
            s.number = 0;
        end
    end
end
